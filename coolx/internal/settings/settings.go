// Package settings gives the fields of a struct names, limits and a text form, from their tags:
//
//	Sweeps int `json:"sweeps" range:"[1,1e9]" help:"sweeps in a step"`
//	Order  Order `json:"order" oneof:"random ordered" help:"…"`
//
// So a flag, a line of a TOML file and a key of an agent's metadata are one and the same setting.
//
// A setting that is new to a stored format needs the tag optional:"true", and a zero value that acts
// as the program did without it.
package settings

import (
	"encoding"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// A Field is one setting of a struct.
type Field struct {
	Name, Help string
	Path       string // in Go, such as "Env.Sweeps"
	tag        reflect.StructTag
	value      reflect.Value
}

// Of lists the settings of the struct that pointer points to, those of inner structs included.
func Of(pointer any) []Field { return fieldsOf(reflect.ValueOf(pointer).Elem(), "") }

func fieldsOf(value reflect.Value, prefix string) (fields []Field) {
	for field, inner := range value.Fields() {
		if help, ok := field.Tag.Lookup("help"); ok {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			fields = append(fields, Field{name, help, prefix + field.Name, field.Tag, inner})
		} else if inner.Kind() == reflect.Struct {
			fields = append(fields, fieldsOf(inner, prefix+field.Name+".")...)
		}
	}
	return fields
}

// Check returns an error for the first setting that lies outside its limits.
func Check(pointer any) error {
	for _, field := range Of(pointer) {
		if err := field.Check(); err != nil {
			return err
		}
	}
	return nil
}

// String returns the value in the form that Set reads.
func (f Field) String() string { return fmt.Sprint(f.value.Interface()) }

// Unused reports whether the setting is optional, and has its zero value.
func (f Field) Unused() bool { return f.tag.Get("optional") != "" && f.value.IsZero() }

// Allowed describes the values that the setting can take, or is empty if it takes any of its type.
func (f Field) Allowed() string {
	if choices := f.tag.Get("oneof"); choices != "" {
		return strings.ReplaceAll(choices, " ", ", ")
	}
	return strings.ReplaceAll(f.tag.Get("range"), ",", ", ")
}

// Set parses the text into the field. A text that does not parse changes nothing.
func (f Field) Set(text string) error {
	var value any
	var err error
	var kind string
	switch text = strings.TrimSpace(text); f.value.Kind() {
	case reflect.String:
		value = text
	case reflect.Bool:
		kind = "true or false"
		value, err = strconv.ParseBool(text)
	case reflect.Int:
		kind = "a whole number"
		value, err = strconv.Atoi(text)
	case reflect.Uint64:
		kind = "a whole number that is not negative"
		value, err = strconv.ParseUint(text, 10, 64)
	case reflect.Float64:
		kind = "a number"
		value, err = strconv.ParseFloat(text, 64)
	default:
		if err := f.value.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text)); err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		return nil
	}
	if err != nil {
		return fmt.Errorf("%s is %q, and must be %s", f.Name, text, kind)
	}
	f.value.Set(reflect.ValueOf(value).Convert(f.value.Type()))
	return nil
}

// Check returns an error if the value lies outside the field's limits.
func (f Field) Check() error {
	if choices := f.tag.Get("oneof"); choices != "" && !slices.Contains(strings.Fields(choices), f.String()) {
		return fmt.Errorf("%s is %q, and must be one of: %s", f.Name, f, f.Allowed())
	}
	if interval := f.tag.Get("range"); interval != "" && !contains(interval, f.value.Convert(reflect.TypeFor[float64]()).Float()) {
		return fmt.Errorf("%s is %v, and must lie in %s", f.Name, f, f.Allowed())
	}
	return nil
}

// contains reads an interval such as "(0,1]".
func contains(interval string, x float64) bool {
	lowText, highText, _ := strings.Cut(interval[1:len(interval)-1], ",")
	low, _ := strconv.ParseFloat(lowText, 64)
	high, _ := strconv.ParseFloat(highText, 64)
	if interval[0] == '(' {
		low = math.Nextafter(low, high)
	}
	if interval[len(interval)-1] == ')' {
		high = math.Nextafter(high, low)
	}
	return low <= x && x <= high
}
