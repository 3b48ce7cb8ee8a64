#!/bin/sh
# Usage: challenge.sh ARCHIVE FOLDER
#
# Copies the instances in challenge.txt from ARCHIVE, which holds the MiniZinc Challenge's files as
# YEAR/PROBLEM/..., to FOLDER, for `fzn-vantage bench`. Exit status 1: some were not found.
set -eu
if [ $# != 2 ]; then
  echo "usage: $0 ARCHIVE FOLDER" >&2
  exit 2
fi
archive=$1 folder=$2 status=0

# Each problem's folder is found by the files in it, since its name differs between copies of the
# archive.
while read -r name year model data; do
  case $name in '#'*) continue ;; esac
  for problem in "$archive/$year"/*/; do
    [ -f "$problem$model" ] || continue
    data_path=$(find "$problem" -name "${data:-$model}" | head -n 1)
    [ -n "$data_path" ] || continue
    mkdir -p "$folder/$name"
    cp -f "$problem$model" "$folder/$name"
    [ -z "$data" ] || cp -f "$data_path" "$folder/$name"
    continue 2
  done
  echo "not found in $archive/$year: $model $data" >&2
  status=1
done <"$(dirname "$0")/challenge.txt"
exit $status
