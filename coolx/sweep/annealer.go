package sweep

import (
	"context"
	"fmt"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/outside"
)

// annealer returns nil if the point names none. An outside program runs only until it has described itself.
func (in inputs) annealer(point Point) (anneal.Annealer, error) {
	if point.Annealer != "" {
		return coolx.OpenAnnealer(point.Annealer)
	}
	if point.AnnealerCommand == "" {
		return nil, nil
	}
	if in.programs[point.AnnealerCommand] == nil {
		program, err := outside.Open(context.Background(), in.command(point))
		if err != nil {
			return nil, err
		}
		program.Close()
		in.programs[point.AnnealerCommand] = program
	}
	return in.programs[point.AnnealerCommand], nil
}

func (in inputs) command(point Point) outside.Command {
	return outside.Command{Line: point.AnnealerCommand, Folder: in.base}
}

// withProgram returns the job with its outside annealer running, if it has one. Call stop afterwards.
func (j job) withProgram(ctx context.Context) (running job, stop func(), err error) {
	if j[0].command.Line == "" {
		return j, func() {}, nil
	}
	program, err := outside.Open(ctx, j[0].command)
	if err != nil {
		return nil, nil, err
	}
	for _, r := range j {
		r.env = coolx.EvalConfig{Env: r.env, Annealer: program}.EnvFor(nil, nil)
		if r.trains() {
			r.config = new(*r.config)
			r.config.Env.Annealer = r.env.Annealer
		}
		running = append(running, r)
	}
	return running, program.Close, nil
}

// warnOfAnneals tells what jobs will ask of outside annealers, whose anneals may cost money.
func (s store) warnOfAnneals(jobs []job, warn func(error)) {
	var anneals int
	for _, j := range jobs {
		if j[0].command.Line == "" {
			continue
		}
		if first := j[0]; first.trains() && !exists(s.path(first.agentName())) {
			config := *first.config
			config.Checkpoint = s.path(first.checkpointName())
			anneals += config.Anneals()
		}
		for _, r := range j {
			instances, _ := r.problem.Instances() // the job reports the error
			anneals += len(instances) * r.Runs * r.env.Anneals(r.policy)
		}
	}
	if anneals > 0 {
		warn(fmt.Errorf("the missing results need at most %d anneals of an outside annealer", anneals))
	}
}
