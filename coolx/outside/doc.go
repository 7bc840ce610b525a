// Package outside steers an annealer that another program runs, such as a Python script in front of
// a real machine. [Open] starts the program, and exchanges lines of JSON with it.
//
// Such a machine runs a whole schedule from the start and returns samples, which is the paper's
// destructive observation: every look is one anneal. scripts/annealers/coolx_annealer.py hides the
// protocol from a Python program. For any other language, it goes like this.
//
// The program first writes its [anneal.Description], with the version of the protocol and, if it
// likes, the seconds to wait for an answer:
//
//	{"protocol": 1, "name": "mine", "knobs": [{"name": "beta", "low": 0, "high": 9, "start": 0.1, "end": 3}], "timeout": 600}
//
// Then it answers each line that it reads with one line. A request has the model, for
// H = −Σ J s s − Σ h s, unless that is the same as before. The knobs move along a straight line in each leg:
//
//	{"model": {"h": [0, 0.5, 0], "i": [0, 1], "j": [1, 2], "J": [1, -1]},
//	 "legs": [{"from": [0.1], "to": [0.4], "sweeps": 20, "time": 0}], "reads": 2, "seed": 17}
//
// The answer has a string of + and − for each read, or an error:
//
//	{"samples": ["++-", "--+"]}
//	{"error": "the machine is down"}
//
// The program ends when its input does. It may write what it likes to its standard error.
package outside
