package workbench

import (
	"encoding/json"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/model"
)

// The parts of OpenAPI 3.1 that the API needs. Its schemas come from the Go types, whose fields have a tag doc.
type (
	schema struct {
		Ref         string             `json:"$ref,omitempty"`
		Type        []string           `json:"type,omitempty"`
		Format      string             `json:"format,omitempty"`
		Description string             `json:"description,omitempty"`
		Items       *schema            `json:"items,omitempty"`
		Properties  map[string]*schema `json:"properties,omitempty"`
		Values      *schema            `json:"additionalProperties,omitempty"`
	}
	content struct {
		Description string                        `json:"description"`
		Content     map[string]map[string]*schema `json:"content"`
	}
	parameter struct {
		Name        string  `json:"name"`
		In          string  `json:"in"`
		Description string  `json:"description,omitempty"`
		Required    bool    `json:"required"`
		Schema      *schema `json:"schema"`
	}
	operation struct {
		Summary    string             `json:"summary"`
		Parameters []parameter        `json:"parameters,omitempty"`
		Body       *content           `json:"requestBody,omitempty"`
		Responses  map[string]content `json:"responses"`
	}
	description struct {
		OpenAPI    string                          `json:"openapi"`
		Info       map[string]string               `json:"info"`
		Security   []map[string][]string           `json:"security"`
		Paths      map[string]map[string]operation `json:"paths"`
		Components struct {
			Schemas map[string]*schema           `json:"schemas"`
			Schemes map[string]map[string]string `json:"securitySchemes"`
		} `json:"components"`
	}
)

var pathParameter = regexp.MustCompile(`\{(\w+)`)

func describeAPI(routes []route) string {
	d := description{OpenAPI: "3.1.0", Info: map[string]string{"title": "turnus workbench", "version": turnus.Version},
		Security: []map[string][]string{{}, {"token": {}}}, Paths: map[string]map[string]operation{}}
	d.Components.Schemas = map[string]*schema{}
	d.Components.Schemes = map[string]map[string]string{"token": {"type": "http", "scheme": "bearer"}}
	text := &schema{Type: []string{"string"}}
	for _, r := range routes {
		o := operation{Summary: r.summary, Responses: map[string]content{"200": d.contentOf("The answer.", r.out),
			"default": d.contentOf("Why not. Bad input is 422, and an old revision 412.", reflect.TypeFor[failure]())}}
		for _, name := range pathParameter.FindAllStringSubmatch(r.path, -1) {
			o.Parameters = append(o.Parameters, parameter{name[1], "path", "", true, text})
		}
		for _, name := range slices.Sorted(maps.Keys(r.query)) {
			o.Parameters = append(o.Parameters, parameter{name, "query", r.query[name], r.in == nil, text})
		}
		if r.guarded {
			o.Parameters = append(o.Parameters, parameter{"If-Match", "header", "the revision last read", true, text})
		}
		if r.method != "GET" && r.in != reflect.TypeFor[nothing]() {
			o.Body = new(d.contentOf("The request.", r.in))
		}
		path := strings.Replace(r.path, "...", "", 1)
		if d.Paths[path] == nil {
			d.Paths[path] = map[string]operation{}
		}
		d.Paths[path][strings.ToLower(r.method)] = o
	}
	document, _ := json.MarshalIndent(d, "", " ") // it is all text
	return string(document)
}

func (d *description) contentOf(words string, t reflect.Type) content {
	if t == nil {
		return content{words, map[string]map[string]*schema{"application/octet-stream": {}}}
	}
	return content{words, map[string]map[string]*schema{"application/json": {"schema": d.schemaOf(t)}}}
}

func (d *description) schemaOf(t reflect.Type) *schema {
	of := func(kinds ...string) *schema { return &schema{Type: kinds} }
	switch t.Kind() {
	case reflect.Pointer:
		s := d.schemaOf(t.Elem())
		if s.Type != nil {
			s.Type = append(s.Type, "null")
		}
		return s
	case reflect.Slice, reflect.Array:
		return &schema{Type: []string{"array", "null"}, Items: d.schemaOf(t.Elem())}
	case reflect.Map:
		return &schema{Type: []string{"object", "null"}, Values: d.schemaOf(t.Elem())}
	case reflect.Struct:
		if d.Components.Schemas[t.Name()] == nil {
			d.Components.Schemas[t.Name()] = &schema{Type: []string{"object"}, Properties: d.propertiesOf(t)}
		}
		return &schema{Ref: "#/components/schemas/" + t.Name()}
	case reflect.String:
		return of("string")
	case reflect.Bool:
		return of("boolean")
	case reflect.Float64:
		return of("number")
	}
	if t == reflect.TypeFor[model.Date]() {
		return &schema{Type: []string{"string"}, Format: "date"}
	}
	return of("integer")
}

func (d *description) propertiesOf(t reflect.Type) map[string]*schema {
	properties := map[string]*schema{}
	for _, field := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" && name != "-" {
			properties[name] = d.schemaOf(field.Type)
			properties[name].Description = field.Tag.Get("doc")
		}
	}
	return properties
}
