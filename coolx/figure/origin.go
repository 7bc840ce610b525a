package figure

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/revision"
)

// Settings name the values that a figure was made with, such as {"side": 16, "runs": 100}.
type Settings map[string]any

// Origin returns what Export records in each file: the Settings as text, the page's "figure.width"
// and "figure.style", and the "coolx.commit" of the code.
func (f Figure) Origin() (map[string]string, error) {
	grid, err := parseMosaic(f)
	if err != nil {
		return nil, err
	}
	style, err := f.Style.rules()
	if err != nil {
		return nil, err
	}
	origin := map[string]string{}
	for name, value := range f.Settings {
		origin[oneLine(name)] = oneLine(settingText(reflect.ValueOf(value), 0))
	}
	origin["figure.width"], origin["figure.style"] = fmt.Sprintf("%gmm", f.pageWidth(grid, style)), style.name
	origin["coolx.commit"] = revision.Current()
	return origin, nil
}

// describeOrigin gives a line to each entry, in alphabetical order.
func describeOrigin(origin map[string]string) string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(origin)) {
		fmt.Fprintf(&text, "%s = %s\n", name, origin[name])
	}
	return text.String()
}

// oneLine quotes a text with a line break, or with anything else that XML or TIFF cannot hold.
func oneLine(text string) string {
	if strconv.CanBackquote(text) && !strings.ContainsAny(text, "\ufffe\uffff") {
		return text
	}
	return strconv.Quote(text)
}

// settingText is like fmt's %+v, but never gives an address, which would differ from run to run.
func settingText(v reflect.Value, depth int) string {
	const deepest = 8
	switch kind := v.Kind(); {
	case !v.IsValid() || (kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Func) && v.IsNil():
		return "nil"
	case v.CanInterface() && v.Type().Implements(reflect.TypeFor[fmt.Stringer]()):
		return fmt.Sprint(v.Interface())
	case depth > deepest || kind == reflect.Func || kind == reflect.Chan || kind == reflect.UnsafePointer:
		return v.Type().String()
	}
	var parts []string
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return settingText(v.Elem(), depth+1)
	case reflect.Slice, reflect.Array:
		for _, element := range v.Seq2() {
			parts = append(parts, settingText(element, depth+1))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case reflect.Map:
		for key, value := range v.Seq2() {
			parts = append(parts, settingText(key, depth+1)+":"+settingText(value, depth+1))
		}
		slices.Sort(parts)
	case reflect.Struct:
		for field, value := range v.Fields() {
			parts = append(parts, field.Name+":"+settingText(value, depth+1))
		}
	default:
		return fmt.Sprint(v)
	}
	return "{" + strings.Join(parts, " ") + "}"
}
