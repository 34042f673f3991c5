package runner

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"flowtopo/runner/internal/config"
)

// Source is a config that has not been checked yet.
type Source struct {
	// Path is the config's file. Its base name without the extension is the config's default name, and relative
	// paths in the config start from its folder.
	Path      string
	Content   []byte
	Overrides []string // each KEY=VALUE
}

// ReadSources reads a config, or all the configs in a folder. If name is not on disk it is sought in builtin,
// where "configs/" before it and ".yaml" after it may be left out.
func ReadSources(name string, builtin fs.FS) ([]Source, error) {
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		if sources := readBuiltin(name, builtin); sources != nil {
			return sources, nil
		}
	}
	paths := []string{name}
	if err == nil && info.IsDir() {
		if paths, err = configsIn(name); err != nil {
			return nil, err
		}
	}
	sources := make([]Source, len(paths))
	for i, file := range paths {
		if sources[i], err = readSource(file); err != nil {
			if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
				err = pathErr.Err
			}
			return nil, fmt.Errorf("cannot read the config %s: %w", file, err)
		}
	}
	return sources, nil
}

func configsIn(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	var paths []string
	for _, entry := range entries {
		extension := strings.ToLower(filepath.Ext(entry.Name()))
		if (extension == ".yaml" || extension == ".yml") && !strings.HasPrefix(entry.Name(), ".") {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	if err == nil && paths == nil {
		err = fmt.Errorf("the folder %s holds no .yaml file", folder)
	}
	return paths, err
}

func readSource(name string) (Source, error) {
	file, err := os.Open(name)
	if err != nil {
		return Source{}, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, config.MaxBytes+1)) // enough to tell that it is too large
	return Source{Path: name, Content: content}, err
}

func readBuiltin(name string, builtin fs.FS) (sources []Source) {
	name = strings.TrimSuffix(strings.TrimPrefix(path.Clean(filepath.ToSlash(name)), "configs/"), ".yaml")
	files, _ := fs.Glob(builtin, name+"/*.yaml") // a malformed pattern matches nothing
	for _, file := range append(files, name+".yaml") {
		if content, err := fs.ReadFile(builtin, file); err == nil {
			sources = append(sources, Source{Path: filepath.Join("configs", file), Content: content})
		}
	}
	return sources
}
