package notebook

import (
	"fmt"
	"reflect"
)

// Require ends the cell unless a setting makes sense. The message goes as in [fmt.Sprintf].
//
//	notebook.Require(side%2 == 0, "side is %d, and must be even", side)
func Require(sensible bool, format string, args ...any) {
	if !sensible {
		Check(fmt.Errorf(format, args...))
	}
}

// AtLeast ends the cell if one of the named settings lies below least. Each is a number, or a list
// of numbers that is not empty. It guards against a 0 that the library would take for its default.
//
//	notebook.AtLeast(1, settings, "runs", "instances")
func AtLeast(least float64, settings map[string]any, names ...string) {
	for _, name := range names {
		Check(atLeast(least, name, reflect.ValueOf(settings[name])))
	}
}

func atLeast(least float64, name string, value reflect.Value) error {
	number := reflect.TypeFor[float64]()
	switch {
	case !value.IsValid():
		return fmt.Errorf("there is no setting %q", name)
	case value.Kind() == reflect.Slice && value.Len() == 0:
		return fmt.Errorf("%s is empty, and must hold a value", name)
	case value.Kind() == reflect.Slice:
		for i := range value.Len() {
			if err := atLeast(least, fmt.Sprintf("%s[%d]", name, i), value.Index(i)); err != nil {
				return err
			}
		}
	case !value.CanConvert(number):
		return fmt.Errorf("%s is %v, and must be a number", name, value)
	case !(value.Convert(number).Float() >= least):
		return fmt.Errorf("%s is %v, and must be at least %v", name, value, least)
	}
	return nil
}
