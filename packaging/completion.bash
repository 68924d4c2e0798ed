# Bash completion for wend. Commands, flags and choices are read from its own help.
_wend() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]} choices
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        choices=$("$1" --help | sed -n 's/^  \([a-z]\+\)  .*/\1/p')
        mapfile -t COMPREPLY < <(compgen -W "$choices --help --version" -- "$word")
        return
    fi
    [[ $command =~ ^[a-z]+$ && ! -e $command ]] || return # asking a script for help would run it
    if [[ $word == -* ]]; then
        choices=$("$1" "$command" --help 2>/dev/null | sed -n 's/^  \(-., \)\?\(--[a-z-]\+\).*/\2/p')
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        choices=$("$1" "$command" --help 2>/dev/null |
            sed -n "/^  $previous NAME .*: /{ s/ (default .*//; s/.*: //; s/,\| or//g; p }")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _wend wend
