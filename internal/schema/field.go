package schema

import "github.com/confia-rcm/confia/internal/study"

// Field is the name of a column, in stored rows, in exported files and in the settings.
type Field string

// Type says what a column holds, and so how it is typed in and checked.
type Type string

// The types of column.
const (
	Text     Type = "text"
	Number   Type = "number"
	Date     Type = "date"
	YesNo    Type = "yes_no"   // Y or N
	Choice   Type = "choice"   // one of the column's Choices
	Share    Type = "share"    // a percentage, such as 10%
	Span     Type = "span"     // an amount and its unit, such as 30 days
	Interval Type = "interval" // how often, in the user's own words
)

// Unit says what a column's numbers are counted in.
type Unit uint8

// The units of a column. One that has none of these is a plain number.
const (
	TableUnit    Unit = iota + 1 // that of the table's form
	CapacityUnit                 // the study's
	Hours
)

// Column describes one field of a table.
type Column struct {
	Field   Field
	Type    Type
	Choices []string
	Unit    Unit
}

func fieldsOf(columns []Column) []Field {
	fields := make([]Field, len(columns))
	for i, c := range columns {
		fields[i] = c.Field
	}
	return fields
}

// Binding ties a column to its place in a value of type T.
type Binding[T any] struct {
	Column
	// write returns "" for a value that is not given.
	write func(*T) string
	// read takes "" as not given. It reports false, and takes it so too, for a text that does not suit.
	read func(*T, string) bool
}

func (b Binding[T]) in(unit Unit) Binding[T] {
	b.Unit = unit
	return b
}

func (b Binding[T]) as(t Type) Binding[T] {
	b.Type = t
	return b
}

// Codec turns values of type T into rows and back. It guesses nothing: it reads what it writes.
type Codec[T any] []Binding[T]

// Columns lists the codec's columns, in order.
func (c Codec[T]) Columns() []Column {
	columns := make([]Column, len(c))
	for i, b := range c {
		columns[i] = b.Column
	}
	return columns
}

// Encode writes a value as a row.
func (c Codec[T]) Encode(value *T) study.Cells {
	row := study.Cells{}
	for _, b := range c {
		row.Set(string(b.Field), b.write(value))
	}
	return row
}

// Decode sets each of a value's fields from a row, and leaves the rest of the value alone.
// It returns the fields whose texts could not be read, which count as not given.
func (c Codec[T]) Decode(row study.Cells, value *T) (unreadable []Field) {
	for _, b := range c {
		if !b.read(value, row[string(b.Field)]) {
			unreadable = append(unreadable, b.Field)
		}
	}
	return unreadable
}
