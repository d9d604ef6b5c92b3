# Completion for bash. The program lists the candidates; where it has none, files are offered.
_tinbench() {
  local line=${COMP_LINE:0:COMP_POINT} words program=$1
  read -ra words <<<"$line"
  [[ $line != *[[:space:]] ]] || words+=("")
  mapfile -t COMPREPLY < <("${program/#\~/$HOME}" complete-words "${words[@]:1}" 2>/dev/null)
  # Bash replaces only what follows the last colon.
  local typed=${words[-1]}
  [[ $typed != *:* ]] || COMPREPLY=("${COMPREPLY[@]#"${typed%:*}":}")
}
complete -o default -F _tinbench tinbench
