; A free variable of the style graph is a value, as is a rule that lacks an argument.

    if LANG_GRAPH
        atom
tag_variable:
        jp stuck
    endif
