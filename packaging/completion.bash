# Bash completion for wend. Commands, flags and choices are read from its own help.

_wend_plugins() {
    "$1" plugin list "${@:2}" 2>/dev/null | sed -n 's/^  \([^ ]\+\) .*/\1/p'
}

_wend() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]}
    local choices endings
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        choices=$("$1" --help | sed -n 's/^  \([a-z]\+\)  .*/\1/p')
        mapfile -t COMPREPLY < <(compgen -W "$choices --help --version" -- "$word")
        return
    fi
    [[ $command =~ ^[a-z]+$ && ! -e $command ]] || return # asking a script for help would run it
    if [[ $word == -* ]]; then
        choices=$("$1" "$command" --help 2>/dev/null | sed -n 's/^  \(-., \)\?\(--[a-z-]\+\).*/\2/p')
    elif [[ $command == plugin ]]; then
        case $COMP_CWORD:$previous in
        2:*) choices="new list check" ;;
        3:new | 3:list) choices="cost neighbours heuristic" ;;
        3:check) choices="cost neighbours heuristic $(_wend_plugins "$1")" endings='c|so|lua' ;;
        4:*) [[ ${COMP_WORDS[2]} == check ]] && choices=$(_wend_plugins "$1" "$previous") endings='c|so|lua' ;;
        esac
    elif [[ $previous =~ ^--(cost|neighbours|heuristic)$ ]]; then
        choices=$(_wend_plugins "$1" "${previous#--}") endings='c|so|lua'
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        choices=$("$1" "$command" --help 2>/dev/null | sed -n "s/^  $previous NAME  *//p" |
            sed -n 's/ (default .*//; s/.*: //; s/;.*//; s/ or a .*//; /,/{ s/,\| or//g; p }')
        [[ $previous == --vehicle ]] && endings='ya?ml'
        [[ $previous == --pilot ]] && endings=lua
    fi
    mapfile -t COMPREPLY < <(
        compgen -W "$choices" -- "$word"
        [[ $endings ]] && compgen -f -- "$word" | grep -E "\.($endings)$"
    )
}
complete -o default -F _wend wend
