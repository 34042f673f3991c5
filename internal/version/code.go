package version

import (
	"bytes"
	"crypto/sha256"
	"debug/elf"
	"fmt"
	"go/scanner"
	"go/token"
	"io"
	"io/fs"
	"os"
	"path"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
)

// Source is the source of the running program, if its main function has that to give.
var Source fs.FS

// Executable returns a path to the running program. On Linux it stays right when a rebuild replaces the file.
func Executable() (string, error) {
	const self = "/proc/self/exe"
	if info, err := os.Stat(self); err == nil && info.Mode().IsRegular() {
		return self, nil
	}
	return os.Executable()
}

// Code returns a hash of what the running program computes with. The binary's own hash will not do: the go command
// stamps it with the commit, and a stamp of another length moves every address behind it.
var Code = sync.OnceValues(func() (string, error) {
	build, ok := debug.ReadBuildInfo()
	if !ok {
		build = &debug.BuildInfo{}
	}
	sum := sha256.New()
	var err error
	if Source != nil && !slices.ContainsFunc(build.Deps, isLocal) {
		describeBuild(sum, build)
		err = describeSource(sum, Source)
	} else {
		err = describeExecutable(sum, build)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)), err
})

// isLocal reports whether a module comes from a folder, so that no checksum vouches for its code.
func isLocal(module *debug.Module) bool { return inUse(module).Sum == "" }

func inUse(module *debug.Module) *debug.Module {
	if module.Replace != nil {
		return module.Replace
	}
	return module
}

// describeBuild writes what, besides the source, can change a computed number.
func describeBuild(w io.Writer, build *debug.BuildInfo) {
	fmt.Fprintln(w, build.GoVersion)
	for _, module := range build.Deps {
		fmt.Fprintln(w, module.Path, inUse(module).Sum)
	}
	for _, setting := range build.Settings {
		if strings.HasPrefix(setting.Key, "GO") || setting.Key == "-tags" || setting.Key == "-gcflags" {
			fmt.Fprintln(w, setting.Key, setting.Value)
		}
	}
}

// describeSource writes the source without its tests, pages and comments.
func describeSource(w io.Writer, source fs.FS) error {
	return fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && entry.Name() == "testdata":
			return fs.SkipDir
		case entry.IsDir() || strings.HasSuffix(name, "_test.go") || path.Ext(name) == ".md":
			return nil
		}
		content, err := fs.ReadFile(source, name)
		if path.Ext(name) == ".go" {
			content = tokens(content)
		}
		fmt.Fprintf(w, "%q %d\n%s", name, len(content), content)
		return err
	})
}

func tokens(source []byte) []byte {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, scanner.ScanComments)
	kept := make([]byte, 0, len(source))
	for {
		_, kind, text := s.Scan()
		if kind == token.EOF {
			return kept
		}
		if kind != token.COMMENT || strings.HasPrefix(text, "//go:") {
			kept = append(append(kept, byte(kind)), text...)
		}
	}
}

// describeExecutable writes the binary. Of an ELF file it leaves out the build ids and blanks the commit, so two
// builds of one code agree if their stamps are equally long, as those of two clean commits are.
func describeExecutable(w io.Writer, build *debug.BuildInfo) error {
	name, err := Executable()
	if err != nil {
		return err
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	binary, err := elf.NewFile(file)
	if err != nil {
		_, err = io.Copy(w, file)
		return err
	}
	stamps := []string{"\t" + build.Main.Version + "\t"}
	for _, setting := range build.Settings {
		if strings.HasPrefix(setting.Key, "vcs.") {
			stamps = append(stamps, setting.Key+"="+setting.Value)
		}
	}
	for _, section := range binary.Sections {
		if section.Flags&elf.SHF_ALLOC == 0 || section.Type == elf.SHT_NOTE || section.Type == elf.SHT_NOBITS {
			continue
		}
		content, err := section.Data()
		if err != nil {
			return err
		}
		for _, stamp := range stamps {
			for at := bytes.Index(content, []byte(stamp)); at >= 0; at = bytes.Index(content, []byte(stamp)) {
				clear(content[at : at+len(stamp)])
			}
		}
		if _, err := w.Write(content); err != nil {
			return err
		}
	}
	return nil
}
