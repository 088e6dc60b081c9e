package vmkit

import "reflect"

// StartsLike reports whether a struct of ours repeats the first fields of a library's, under the same names. It also compares
// what they point to. Fields named _ are passed over.
func StartsLike(ours, theirs reflect.Type) bool {
	if ours.Kind() != reflect.Struct || theirs.Kind() != reflect.Struct {
		return false
	}
	for field := range ours.Fields() {
		other, found := theirs.FieldByName(field.Name)
		if field.Name != "_" && (!found || other.Offset != field.Offset || !standsFor(field.Type, other.Type, ours)) {
			return false
		}
	}
	return true
}

func standsFor(ours, theirs, within reflect.Type) bool {
	switch kind := ours.Kind(); {
	case ours == theirs:
		return true
	case kind != theirs.Kind():
		return false
	case kind == reflect.Interface:
		return theirs.Implements(ours)
	case kind == reflect.Slice:
		return ours.Elem() == theirs.Elem() || ours.Elem().Size() == theirs.Elem().Size() && StartsLike(ours.Elem(), theirs.Elem())
	case kind == reflect.Pointer:
		return ours.Elem() == within || StartsLike(ours.Elem(), theirs.Elem())
	}
	return false
}
