// Package once does costly things only once. The jobs of a run share such answers as a file's hash or the outcome of a
// download. Those travel in the context, so they last as long as the run and no longer.
package once

import (
	"context"
	"slices"
	"sync"
)

// Fact is a question that has been answered.
type Fact struct{ Question, Answer string }

// Scope holds the answers of one run. It is safe for concurrent use, and its zero value is empty.
type Scope struct {
	mu      sync.Mutex
	answers map[string]*answer
	facts   []Fact
}

type answer struct {
	mu    sync.Mutex
	known bool
	text  string
	err   error
}

type scopeKey struct{}

// In returns a context in which [Do] uses s.
func (s *Scope) In(ctx context.Context) context.Context { return context.WithValue(ctx, scopeKey{}, s) }

// Do returns what find gave when the question was first asked in the context's scope, be it an error. Without a
// scope it always calls find.
func Do(ctx context.Context, question string, find func() (string, error)) (string, error) {
	s, ok := ctx.Value(scopeKey{}).(*Scope)
	if !ok {
		return find()
	}
	return s.do(question, func() (string, bool, error) {
		text, err := find()
		return text, ctx.Err() == nil, err // an interrupted search says nothing to the next caller
	})
}

func (s *Scope) do(question string, find func() (text string, final bool, err error)) (string, error) {
	s.mu.Lock()
	if s.answers == nil {
		s.answers = map[string]*answer{}
	}
	if s.answers[question] == nil {
		s.answers[question] = &answer{}
	}
	a := s.answers[question]
	s.mu.Unlock()

	a.mu.Lock()
	defer a.mu.Unlock()
	if a.known {
		return a.text, a.err
	}
	if a.text, a.known, a.err = find(); a.known && a.err == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.facts = append(s.facts, Fact{question, a.text})
	}
	return a.text, a.err
}

// Facts returns the answers that are no errors, in the order in which they were found.
func (s *Scope) Facts() []Fact {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clip(s.facts)
}

// Learn takes over the facts of another scope, perhaps in another process.
func (s *Scope) Learn(facts []Fact) {
	for _, fact := range facts {
		_, _ = s.do(fact.Question, func() (string, bool, error) { return fact.Answer, true, nil })
	}
}
