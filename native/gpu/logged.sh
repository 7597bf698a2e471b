# logged.sh <log> <command ...>: keeps a command's output, and shows it only if the command fails.
log=$1
shift
"$@" >"$log" 2>&1 || { grep -v -e "^ptxas info" -e "bytes stack frame" "$log"; exit 1; }
