package provenance

import (
	"math"
	"reflect"
	"strings"
	"testing"
	"time"
)

// agent has a fingerprint, and a field that could not be hashed.
type agent struct {
	weights string
	act     func()
}

func (a *agent) Fingerprint() string { return a.weights }

type settings struct {
	rate   float64
	agent  *agent
	extra  any
	byName map[string]agent
}

type scaledAgent struct {
	*agent
	scale int
}

func mustDigest(t *testing.T, value any) [32]byte {
	t.Helper()
	sum, err := digest(value)
	if err != nil {
		t.Fatal(err)
	}
	return sum
}

func TestDigestTellsValuesApart(t *testing.T) {
	a, b := &agent{"a", func() {}}, &agent{"b", func() {}}
	values := []any{
		nil, 0, int64(0), uint(0), 0.0, false, true, "", 1i, 1 + 0i, (*int)(nil), new(int),
		math.NaN(), math.Inf(1), math.Inf(-1), 1.0, math.Nextafter(1, 2),
		[]string{"ab", ""}, []string{"a", "b"}, [][]int{{1}, {}}, [][]int{{}, {1}}, [2]int{1, 2}, [2]int{2, 1},
		map[int]int{1: 2, 3: 4}, map[int]int{1: 4, 3: 2}, time.Unix(1, 0), time.Unix(1, 1),
		settings{}, settings{rate: 1}, settings{agent: a}, settings{agent: b}, settings{extra: *a}, settings{extra: *b},
		settings{byName: map[string]agent{"x": *a}}, settings{byName: map[string]agent{"x": *b}},
		scaledAgent{a, 1}, scaledAgent{a, 2}, scaledAgent{b, 1}, scaledAgent{nil, 1}, []*agent{a, a},
	}
	seen := map[[32]byte]any{}
	for _, value := range values {
		sum := mustDigest(t, value)
		if other, ok := seen[sum]; ok {
			t.Errorf("%#v and %#v have one digest", value, other)
		}
		seen[sum] = value
	}
}

func TestDigestIgnoresAddressesAndMapOrder(t *testing.T) {
	build := func() any {
		squares := map[int]*int{}
		for i := range 100 {
			squares[i] = new(i * i)
		}
		return settings{rate: math.NaN(), agent: &agent{weights: "a"}, extra: squares}
	}
	if first, second := mustDigest(t, build()), mustDigest(t, build()); first != second {
		t.Error("equal values have different digests")
	}
}

func TestDigestRefusesCycles(t *testing.T) {
	pointer, slice, table := &settings{}, []any{nil}, map[int]any{}
	pointer.extra, slice[0], table[0] = pointer, slice, table
	for _, value := range []any{pointer, slice, table} {
		if _, err := digest(value); err == nil || !strings.Contains(err.Error(), "leads back to itself") {
			t.Errorf("%T: got %v", value, err)
		}
	}
}

// machine has a fingerprint that covers only its name.
type machine struct {
	name    string
	gain    float64
	replies chan int
	self    *machine
	calls   int `cache:"-"`
}

func (m *machine) Fingerprint() string { return m.name }

type (
	study[T any] struct{}
	fast         struct{}
	slow         struct{}
)

func TestKeyTellsValuesAndTypesApart(t *testing.T) {
	long, other := make([]float64, 100), make([]float64, 100)
	other[99] = 1
	seen := map[Key]any{}
	for _, value := range []any{
		int8(1), int16(1), study[fast]{}, study[slow]{}, []fast(nil), []slow(nil), []int(nil), []int{},
		0.0, math.Copysign(0, -1), long, other, long[:99],
		machine{name: "a"}, machine{name: "b"}, machine{name: "a", gain: 1},
	} {
		key, err := Of(value)
		if earlier, ok := seen[key]; ok || err != nil {
			t.Errorf("%#v and %#v have one key, or: %v", value, earlier, err)
		}
		seen[key] = value
	}
}

func TestUsersFingerprintStandsInForWhatCannotBeCompared(t *testing.T) {
	encode := func(m *machine) string {
		m.replies, m.self = make(chan int), m
		w := newWalker()
		w.vouched(reflect.ValueOf(m).Elem(), scope{trust: everything})
		return string(w.encoded)
	}
	if encode(&machine{gain: 1}) != encode(&machine{gain: 1, calls: 5}) || encode(&machine{gain: 1}) == encode(&machine{gain: 2}) {
		t.Error("the gain must count, and the calls must not")
	}
}
