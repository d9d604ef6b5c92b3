#compdef tinbench
_tinbench() {
  local -a found
  found=(${(f)"$($words[1] complete-words "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
if [[ $funcstack[1] == _tinbench ]]; then _tinbench "$@"; else compdef _tinbench tinbench; fi
