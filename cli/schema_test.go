package cli

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"flowtopo/experiments"
	"flowtopo/internal/fixture"
	"flowtopo/runner"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	schema, err := experiments.Catalog().Schema()
	if err != nil {
		t.Fatal(err)
	}
	reference := experiments.Catalog().Reference()
	for path, want := range map[string][]byte{"configs/schema.json": schema, "docs/parameters.md": reference} {
		got, err := os.ReadFile(filepath.Join("..", path))
		if err != nil || !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want) {
			t.Errorf("%s is not current: run make schema", path)
		}
	}
}

// schemaChecker returns a function that checks each document of a YAML file as an editor would.
func schemaChecker(t *testing.T) func(content []byte) error {
	text, errText := experiments.Catalog().Schema()
	document, errDocument := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	compiler := jsonschema.NewCompiler()
	errAdd := compiler.AddResource("schema.json", document)
	schema, err := compiler.Compile("schema.json")
	if err := errors.Join(errText, errDocument, errAdd, err); err != nil {
		t.Fatal(err)
	}
	return func(content []byte) error {
		for decoder := yaml.NewDecoder(bytes.NewReader(content)); ; {
			var config map[string]any
			if err := decoder.Decode(&config); errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				t.Fatal(err)
			}
			if err := schema.Validate(config); err != nil {
				return err
			}
		}
	}
}

func TestShippedConfigsAreValid(t *testing.T) {
	validate, count := schemaChecker(t), 0
	for _, folder := range []string{"../configs", "../examples"} {
		err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			if filepath.Ext(path) != ".yaml" {
				return err
			}
			count++
			content, errRead := os.ReadFile(path)
			if err := errors.Join(errRead, validate(content)); err != nil {
				t.Errorf("%s: %v", path, err)
			}
			t.Run(path, func(t *testing.T) {
				if filepath.Base(filepath.Dir(path)) == "signals" { // beside their recordings, as make signals runs them
					path = filepath.Join(filepath.Dir(fixture.DataPath(t, "signals")), filepath.Base(path))
				}
				if _, err := experiments.Catalog().Plan(runner.Source{Path: path, Content: content}); err != nil {
					t.Error(err)
				}
			})
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if count < len(paperConfigs) {
		t.Errorf("found only %d configs", count)
	}
}

func TestSchemaAgreesWithTheReader(t *testing.T) {
	validate := schemaChecker(t)
	const start = "experiment: denoising\ndataset: {name: chirp}\nmethods:\n- knn\n"
	for rest, valid := range map[string]bool{
		"- {name: knn, label: a.b, k: 3}\nsweep: {methods.a.b.k: [1, 2]}":                        true,
		"- {name: external, command: [x]}\nsweep: {methods.external.params.k: [0.5, wide]}":      true,
		"sweep: {dataset.snr_db: [none, 3], methods.*.k: {from: 1, to: 9, count: 3, log: true}}": true,
		"options: {examples: all}":                  true,
		"options: {examples: some}":                 false,
		"options: {scales: [mid]}":                  false,
		"repeets: 2":                                false,
		"repeats: 0":                                false,
		"- elipsoid":                                false,
		"- {name: ellipsoid, k: 2.5}":               false,
		"- {name: ellipsoid, window: 2}":            false,
		"sweep: {methods.knn.k: [2.5]}":             false,
		"sweep: {dataset.snr: [1]}":                 false,
		"sweep: {dataset.snr_db: {from: 1, to: 2}}": false,
	} {
		content := []byte(start + rest)
		_, errReader := experiments.Catalog().Plan(runner.Source{Path: "c.yaml", Content: content})
		if errSchema := validate(content); (errSchema == nil) != valid || (errReader == nil) != valid {
			t.Errorf("%s\nreader: %v\nschema: %v", strings.TrimSpace(rest), errReader, errSchema)
		}
	}
}
