package plan

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"flowtopo/internal/once"
	"flowtopo/internal/secret"
)

// command describes a command's words, with the content of every file that they name but for its outputs.
func (k *keyer) command(ctx context.Context, words, outputs []string) (described, error) {
	var d described
	if line := secret.Hide(strings.Join(words, " ")); line != "" && !slices.Contains(k.plan.Commands, line) {
		k.plan.Commands = append(k.plan.Commands, line)
	}
	isOutput := func(name string) bool {
		return slices.ContainsFunc(outputs, func(output string) bool { return filepath.Base(output) == filepath.Base(name) })
	}
	scriptSeen := false
	for i, word := range words {
		names := filesIn(word, i == 0)
		if _, value, _ := strings.Cut(word, "="); names == nil && (isOutput(word) || isOutput(value)) {
			names = []string{word[strings.Index(word, "=")+1:]} // so that the key stays when the file appears
		}
		isScript := !scriptSeen && slices.Equal(names, []string{word}) && !isOutput(word)
		scriptSeen = scriptSeen || isScript && i > 0
		for _, name := range names {
			if word = strings.Replace(word, name, filepath.Base(name), 1); isOutput(name) {
				continue
			}
			path, err := filepath.Abs(name)
			if err == nil {
				input := Input{Path: path, Written: k.plan.Config.Files.Written(name), Doubtful: !isScript}
				err = k.add(ctx, &d, input, input.Doubtful)
			}
			if err != nil {
				return d, err
			}
		}
		d.words = append(d.words, word)
	}
	return d, nil
}

// shellWord is a word of a line for sh -c, with the sign before it if output is sent there.
var shellWord = once.Pattern(`(>\s*)?(?:"([^"]*)"|'([^']*)'|([^\s;&|<>()"']+))`)

// filesIn returns the files that a word of a command names, as seen from the working folder: the word itself, what
// follows its sign of equality, or the words within it.
func filesIn(word string, isProgram bool) []string {
	if isProgram && filepath.Base(word) == word {
		return scriptOnPath(word)
	}
	_, value, _ := strings.Cut(word, "=")
	for _, name := range []string{word, value} {
		if isFile(name) {
			return []string{name}
		}
	}
	var names []string
	if strings.Contains(word, " ") {
		for _, match := range shellWord().FindAllStringSubmatch(word, -1) {
			if name := match[2] + match[3] + match[4]; match[1] == "" && isFile(name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// scriptOnPath leaves out compiled programs, such as interpreters, which differ from host to host.
func scriptOnPath(name string) []string {
	path, err := exec.LookPath(name)
	if err != nil {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	if start, _ := io.ReadAll(io.LimitReader(file, 2)); string(start) != "#!" {
		return nil
	}
	return []string{path}
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
