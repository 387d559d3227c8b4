#!/usr/bin/env bash
# Makes bash speak semeq's protocol, as a pipeline: decode | the document's shell | encode.
#
# The document's shell is a process of its own, so nothing that a command sets can break the protocol.
# Its output is a pipe and not a file, which `>/dev/stderr` would truncate.

readonly folder=${0%/*}
readonly session=semeq-session.sh
# Starts the record that ends a command's output. No command prints it by chance.
readonly mark=$RANDOM$RANDOM:
readonly chunk_size=4096 max_output=$((1 << 20))
readonly no_value='"value":"","result":"absent","prints":true'
LC_ALL=C

# Sets REPLY to the string that the field $2 of the request $1 holds. A quote inside a string is
# escaped, so nothing there can pass for a field's name.
string_field() {
  REPLY=${1#*\""$2"\":\"}
  REPLY=${REPLY//\\\\/\\x5c}
  REPLY=${REPLY//\\\"/\\x22}
  REPLY=${REPLY%%\"*}
  REPLY=${REPLY//\\u0000/}
  printf -v REPLY %b "${REPLY//\\u00/\\x}"
}

# Turns the request $1, and each later one, into a record for the session: a letter that says
# whether it is from a transcript, and then its code.
decode() {
  local request=$1 form code
  while [[ $request ]]; do
    form=s
    [[ $request == *'"transcript":true'* ]] && form=t
    code=${request#*\"code\":\"} code=${code%%\"*}
    [[ $code == *\\* ]] && string_field "$request" code && code=$REPLY
    printf '%s%s\0' "$form" "$code"
    IFS= read -r request
  done
}

# Runs the session in a folder and a home of its own. $1 is a request that names the document.
run_session() {
  local letter=é
  string_field "$1" path
  [[ $REPLY == */* ]] || REPLY=./
  # The copy of a `folder` sandbox lacks a document that lies outside the project.
  [[ $REPLY == ../* ]] && REPLY=${SEMEQ_SANDBOX_PROJECT:-$PWD}/$REPLY
  [[ $REPLY == /* ]] || REPLY=$PWD/$REPLY
  export SEMEQ_PROJECT_DIR=$PWD
  unset BASH_ENV CDPATH ENV LANGUAGE "${!XDG_@}"
  cd "${REPLY%/*}/" || :
  export SEMEQ_DOCUMENT_DIR=$PWD HOME=$folder/home TMPDIR=$folder/tmp TZ=UTC COLUMNS=80 TERM=dumb
  # By this, cleanup.sh knows the processes that have left the process group.
  export "SEMEQ_SESSION_${folder##*-}=1"
  LC_ALL=C.UTF-8
  ((${#letter} == 1)) || LC_ALL=C
  export LC_ALL LANG=$LC_ALL
  cd "$folder" && mkdir home tmp work && "$BASH" -p "$session" "$mark"
  printf '\0%se%s\0' "$mark" "$?"
} 2>/dev/null

# Writes the control characters in `chunk` as JSON does.
escape_controls() {
  local code
  while [[ $chunk =~ [$'\1'-$'\37'] ]]; do
    printf -v code '\\u%04x' "'${BASH_REMATCH[0]}"
    chunk=${chunk//"${BASH_REMATCH[0]}"/$code}
  done
}

# Rewrites bash's own error messages in `output` as a prompt shows them, with no file and line. If
# one is about a mistake in the command, sets `error`.
reword_errors() {
  local line='(([^\]|\\[^n])*)'
  local echoed_code="$session: eval: line [0-9]+: \`$line\\\\n" place="$session: (eval: )?line [0-9]+: "
  local not_found="$place([^\\]*): command not found"
  local bad_syntax="$place((syntax error|unexpected EOF)$line)"
  if [[ $output =~ $bad_syntax ]]; then
    error='"class":"syntax","message":"'${BASH_REMATCH[2]}\"
  elif [[ $output =~ $not_found ]]; then
    error='"class":"unbound","name":"'${BASH_REMATCH[2]}'","message":"'${BASH_REMATCH[2]}': command not found"'
  fi
  [[ $output =~ $echoed_code ]] && output=${output/"${BASH_REMATCH[0]}"/}
  while [[ $output =~ $place ]]; do
    output=${output//"${BASH_REMATCH[0]}"/bash: }
  done
}

# Replies for a command that printed `output`. $1 is `t` or `s` (transcript or script), $2 its
# status.
reply() {
  local error='' result=$no_value
  [[ $output == *"$session: "* ]] && reword_errors
  if [[ ! $error && $2 != 0 ]]; then
    # Within the text, an escaped backslash may stand before an `n`.
    local last_line=${output//\\\\/\\u005c}
    last_line=${last_line%\\n}
    last_line=${last_line##*\\n}
    if [[ $2 == 127 ]]; then
      error='"class":"missing","message":"'$last_line\"
    elif [[ $1 == s ]]; then
      error='"class":"raised","kind":"status '$2'","message":"'$last_line\"
    fi
  fi
  [[ $error ]] && result='"error":{'$error'}'
  printf '{"id":%s,%s,"status":%s,"output":"%s"}\n' "$id" "$result" "$2" "$output"
}

# Answers that the session is lost, for the reason $1.
give_up() {
  printf '{"id":%s,"error":{"class":"crashed","message":"%s"},"output":"%s"}\n' "$id" "$1" "$output"
  exit
}

# Turns what the session prints into replies, of which the first has the id $1. Text is taken in
# chunks, since the time that bash takes to replace a character grows with the square of the length.
encode() {
  local id=$1 output='' size=0 separator='' chunk
  while IFS= read -r -d '' -n "$chunk_size" chunk; do
    case $chunk in
      "$mark"e*)
        reword_errors
        give_up "the shell exited with status ${chunk#"$mark"e}"
        ;;
      "$mark"*)
        # Calling a function costs more than a small command, so the usual reply is made here.
        if [[ $chunk == "$mark"?0 && $output != *"$session: "* ]]; then
          printf '{"id":%s,%s,"output":"%s"}\n' "$id" "$no_value" "$output"
        else
          reply "${chunk:${#mark}:1}" "${chunk:${#mark}+1}"
        fi
        id=$((id + 1)) output='' size=0 separator=''
        ;;
      *)
        ((size += ${#chunk} + 1, size > max_output)) && give_up 'it printed more than 1 MiB'
        output+=$separator separator=''
        ((${#chunk} < chunk_size)) && separator='\u0000'
        chunk=${chunk//\\/\\\\} chunk=${chunk//\"/\\\"} chunk=${chunk//$'\n'/\\n}
        [[ $chunk == *[$'\1'-$'\37']* ]] && escape_controls
        output+=$chunk
        ;;
    esac
  done
}

# A command that asks the terminal for input gets an error, and does not stop the process group.
trap '' TTIN TTOU
IFS= read -r request || exit 0
printf '{"id":1,"name":"shell","version":"%s","languages":["shell"],%s}\n' \
  "$BASH_VERSION" '"features":["facts","pipeline","restart"]'
IFS= read -r request || exit 0
decode "$request" | run_session "$request" | encode 2
