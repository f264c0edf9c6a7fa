//go:build !unix

package filestamp

// identity has nothing to add to a file's size and date on these systems.
func identity(string) string { return "" }
