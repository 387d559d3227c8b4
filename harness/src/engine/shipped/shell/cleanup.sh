#!/bin/sh
# Ends the processes that a document's commands have moved out of the engine's process group, as
# `timeout`, `setsid` and daemons do. They are found by an environment variable, if there is a
# /proc.

folder=${0%/*}
# One that is being ended may have just started another.
for _ in 1 2 3; do
  found=$(grep -lsF "SEMEQ_SESSION_${folder##*-}=" /proc/[0-9]*/environ)
  [ "$found" ] || break
  for path in $found; do
    path=${path%/environ}
    kill -s KILL "${path#/proc/}"
  done
done
# A folder that has been made read-only could not be emptied.
chmod -R u+rwx "$folder"
