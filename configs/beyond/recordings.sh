#!/bin/sh
# Prints recordings.yaml with the given files, and the recordings in the given folders, as its data sets.
# ROWS=FROM:TO in the environment takes a part of each.
set -eu

newline='
'
labels=$newline
entries=

quoted() { printf "'%s'" "$(printf '%s' "$1" | sed "s/'/''/g")"; }

add() {
	case $1 in /*) path=$1 ;; *) path=$PWD/$1 ;; esac
	name=${path##*/}
	name=${name%.gz}
	label=${name%.*}
	count=1
	while case $labels in *"$newline$label$newline"*) true ;; *) false ;; esac; do
		count=$((count + 1))
		label="${name%.*} ($count)"
	done
	labels=$labels$label$newline
	entries="$entries  - {name: file, label: $(quoted "$label"), path: $(quoted "$path")${ROWS:+, rows: $(quoted "$ROWS")}}$newline"
}

# NAME.beats.csv beside NAME.csv holds notes on that recording, and is none itself.
is_sidecar() {
	stem=${1%.*}
	case ${stem##*/} in *.*) [ -f "${stem%.*}.${1##*.}" ] ;; *) false ;; esac
}

for argument; do
	if [ -d "$argument" ]; then
		before=$entries
		for file in "${argument%/}"/*; do
			case $(printf '%s' "${file##*/}" | tr '[:upper:]' '[:lower:]') in
			readme* | licen[cs]e*) ;;
			*.csv | *.tsv | *.txt | *.wav | *.npy | *.xlsx | *.gz) is_sidecar "$file" || add "$file" ;;
			esac
		done
		[ "$entries" != "$before" ] || { echo "recordings.sh: $argument holds no recording" >&2; exit 2; }
	elif [ -f "$argument" ]; then
		add "$argument"
	else
		echo "recordings.sh: $argument: no such file or folder" >&2
		exit 2
	fi
done

template=$(dirname "$0")/recordings.yaml
if [ -n "$entries" ]; then
	sed '/^dataset:/q' "$template"
	printf '%s' "$entries"
else
	cat "$template"
fi
