package sweep

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

type taskID struct {
	array string
	index int
}

// queueFormat gives each column a width, where 0 is as wide as it takes.
const queueFormat = "ArrayTaskID:24,Name:64,STDOUT:0"

var logName = regexp.MustCompile(`/(coolx-[^/]+)-[^-/]+\.log\s*$`)

// queuedTasks returns the tasks that wait, run, or have not quite ended. It knows an array by the
// name of its job or of its log, for a user or the site's rules may change either.
func queuedTasks(ctx context.Context, arrays []array) (map[taskID]bool, error) {
	queued := map[taskID]bool{}
	if len(arrays) == 0 {
		return queued, nil
	}
	ours := map[string]bool{}
	for _, a := range arrays {
		ours[a.name] = true
	}
	listing, err := slurmCommand(ctx, "", "squeue", "--all", "--array", "--noheader", "--Format="+queueFormat)
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(listing) {
		fields := strings.Fields(line)
		if len(fields) < 2 {
			continue
		}
		name := fields[1]
		if log := logName.FindStringSubmatch(line); log != nil && ours[log[1]] {
			name = log[1]
		}
		if !ours[name] {
			continue
		}
		index, err := strconv.Atoi(fields[0])
		if err != nil {
			return nil, fmt.Errorf("cannot understand squeue's line %q", strings.Join(fields, " "))
		}
		queued[taskID{name, index}] = true
	}
	return queued, nil
}
