# shellcheck shell=bash
# Bash completion for coverup. It reads the program's own --help, so it cannot drift from it.

_coverup_offer() {
    local match

    while IFS= read -r match; do
        COMPREPLY+=("$match")
    done < <(compgen "$@" -- "$word")
}

_coverup_files() {
    local suffix

    compopt -o filenames 2>/dev/null
    _coverup_offer -d
    for suffix; do
        _coverup_offer -f -X "!*.$suffix"
    done
}

_coverup_catalogue() {
    _coverup_offer -W "$("$program" list 2>/dev/null | awk '!NF { exit } { print $1 }')"
}

# usage: _coverup_value NAME, as --help calls the option's value
_coverup_value() {
    case $1 in
    FORMAT) _coverup_offer -W 'dot svg png pdf tikz' ;;
    FILE | PATH) _coverup_files '*' ;;
    ALGORITHM) _coverup_catalogue; _coverup_files alg py ;;
    CONDITION) _coverup_offer -W 'none obstruction-free 2-obstruction-free lock-free wait-free deadlock-free starvation-free' ;;
    DIR) _coverup_files ;;
    esac
}

_coverup() {
    local program=${1/#\~/$HOME} word=$2 previous=$3 help value

    COMPREPLY=()
    if [[ $COMP_CWORD == 1 || ${COMP_WORDS[1]} == help ]]; then
        help=$("$program" --help 2>/dev/null)
        _coverup_offer -W "--help --version $(sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' <<<"$help")"
        return
    fi
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return
    value=$(awk -v option="$previous" '
        /^  (-., |    )--[^ ]+ [^ ]/ {
            first = $1 ~ /,$/ ? 2 : 1
            if ($1 == option "," || $first == option) print $(first + 1)
        }' <<<"$help")

    if [[ $value ]]; then
        _coverup_value "$value"
    elif [[ $word == -* ]]; then
        _coverup_offer -W "$(sed -nE 's/^  (-., |    )(--[^ ]+).*/\2/p' <<<"$help")"
    else
        case ${help%%$'\n'*} in
        *ALGORITHM*REPORT*) _coverup_catalogue; _coverup_files alg json so dylib ;;
        *ALGORITHM*) _coverup_catalogue; _coverup_files alg so dylib ;;
        *GRAPH*) _coverup_files json dot gv so dylib ;;
        *REPORT*) _coverup_files json so dylib ;;
        *FILE...*) _coverup_files alg py ;;
        *NAME*) _coverup_catalogue ;;
        esac
    fi
}

complete -F _coverup coverup
