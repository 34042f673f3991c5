# Needs only Go and make, except where a target says otherwise.

FLOWTOPO      := bin/flowtopo
LINT_VERSION  := v2.15.0
GOLANGCI_LINT := bin/golangci-lint-$(LINT_VERSION)/golangci-lint

.PHONY: build
build:
	CGO_ENABLED=0 go build -o $(FLOWTOPO) ./cmd/flowtopo

.PHONY: test
test:
	go test ./...

.PHONY: lint
lint: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	$(GOLANGCI_LINT) run

# Installed by version, so that its dependencies stay out of go.mod.
$(GOLANGCI_LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

-include *.mk
