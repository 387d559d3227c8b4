#!/usr/bin/env bash
# One document's shell. It reads records of a letter and a command, runs each command, and prints
# after its output a record of the mark $1, the letter and the status.
#
# Commands share every name with this script, and may set any option or define any function.

readonly __semeq_mark=$1
__semeq_status=0
# shellcheck disable=SC2034 # It sets $0.
BASH_ARGV0=bash
set +p --
shopt -s expand_aliases
cd work || exit
exec 61<&0 62>&1 </dev/null >/dev/null

__semeq_restore_status() { return "$__semeq_status"; }

__semeq_next() {
  __semeq_status=$?
  if [[ ${__semeq_record-} ]]; then
    builtin printf '\0%s%.1s%s\0' "$__semeq_mark" "$__semeq_record" "$__semeq_status" >&62
  fi
  IFS='' builtin read -r -d '' -u 61 __semeq_record
}

# A command is not run inside a function, where `declare` would make its variables local.
while __semeq_next; do
  [[ $__semeq_status == 0 ]] || __semeq_restore_status && :
  builtin eval -- "${__semeq_record:1}" >&62 2>&1 61<&- 62>&-
done
