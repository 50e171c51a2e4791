# The site.exp of a worker. It loads the user's own, and makes runtest ask before each .exp and each file.
#
# runtest says            and runline answers
#   start DIR DIR NAME    go                the values of srcdir, testsuitedir and, if native, build_triplet
#   step VARIATION EXP    probe, pass, whole, load or next; after any but next, runtest ends with "end" or "opaque"
#   ask LEVEL FILE TIE    yes, or seek FILE: refuse every file until that one is asked for; TIE is from the proc tie
#   changed               nothing: the .exp does not start as it did the first time
#   refused LEVEL FILE, filtered            these two wait for no answer
namespace eval ::runline {
    variable home [pwd]
    variable mode whole
    variable from [open /dev/fd/8 r]
    variable to [open /dev/fd/9 WRONLY]
    fconfigure $from -translation lf
    fconfigure $to -translation lf -buffering full
}

proc ::runline::load_site {} {
    global env srcdir objdir tool_root_dir tmpdir
    variable home
    set real $env(RUNLINE_OBJDIR)
    set sources $env(RUNLINE_SRCDIR)
    set ::build_triplet $env(RUNLINE_TRIPLET)
    unset env(RUNLINE_OBJDIR) env(RUNLINE_SRCDIR) env(RUNLINE_TRIPLET)
    cd $real
    set ::base_dir [pwd]
    if {[file exists site.exp]} {
        uplevel #0 [list source [file join $real site.exp]]
    }
    set srcdir [file normalize [expr {$sources eq "" ? $srcdir : $sources}]]
    if {[file isdirectory testsuite] && [file tail $srcdir] ne "testsuite" && ![file isdirectory $srcdir/testsuite]} {
        # runtest would take the folder here for the suite, whichever was named.
        set ::testsuitedir $srcdir
    }
    set objdir [file normalize $objdir]
    if {![info exists tool_root_dir]} {
        # Tools are looked for from here, so it must be in the real build tree.
        set tool_root_dir [file dirname $objdir]
        if {[file exists $tool_root_dir/testsuite]} {
            set tool_root_dir [file dirname $tool_root_dir]
        }
    }
    if {$objdir eq [file normalize $real] || $objdir eq [pwd]} {
        set objdir .
    }
    cd $home
    set ::base_dir $home
    set tmpdir $home
    # runline reads the results from here, whatever a later configuration file says.
    set ::outdir $home
    trace add variable ::outdir write {apply {args {set ::outdir $::runline::home}}}
}

# A field of a message, the same in every worker.
proc ::runline::field {text} {
    variable home
    string map [list $home/ @/ \n \\n \t \\t] $text
}

proc ::runline::say {args} {
    variable to
    puts $to [join $args \t]
}

proc ::runline::answer {args} {
    variable to
    variable from
    catch {flush $::sum_file}
    say {*}$args
    flush $to
    if {[gets $from line] < 0} {
        exit 2
    }
    split $line \t
}

proc ::runline::words {script} {
    regsub -all -line {^\s*#.*$} $script {} script
    lsort -unique [regexp -all -inline {[[:alnum:]_:+-]+} $script]
}

proc ::runline::text {exp} {
    if {[catch {open $exp} file]} {
        return ""
    }
    set text [read $file]
    close $file
    return $text
}

# Whether one of the words matches, or names a procedure that leads to one that does.
proc ::runline::reaches {words pattern} {
    variable bodies
    set seen(runtest) 1
    while {[llength $words]} {
        if {[lsearch -regexp $words $pattern] >= 0} {
            return 1
        }
        set next {}
        foreach word $words {
            if {![info exists seen($word)] && [info procs ::$word] ne ""} {
                set seen($word) 1
                if {![info exists bodies($word)]} {
                    set bodies($word) [words [info body ::$word]]
                }
                lappend next {*}$bodies($word)
            }
        }
        set words [lsort -unique $next]
    }
    return 0
}

# Later files may rely on the libraries of an .exp that this worker does not run.
proc ::runline::load_libraries {exp} {
    foreach {- name} [regexp -all -inline -line {^load_lib\s+"?([\w.+/-]+)"?\s*$} [text $exp]] {
        load_lib $name
    }
}

# Whether running the .exp with every file refused would run its tests all the same.
proc ::runline::is_opaque {exp} {
    set words [words [text $exp]]
    set asks {runtest_file_p|-runtest$}
    if {"gcc_parallel_test_run_p" ni $words && [lsearch -regexp $words $asks] >= 0} {
        return 0
    }
    load_libraries $exp
    expr {"gcc_parallel_test_run_p" in $words || (![reaches $words $asks] && [reaches $words {^record_test$}])}
}

# What the script does with the lists and counts that it builds up while it asks for files: "later" if it only goes through
# them afterwards, and "shared" if it uses them otherwise, so that a result may depend on which files ran together.
proc ::runline::tie {script} {
    regsub -all -line {^\s*#.*$} $script\n {} script
    set tie ""
    set end 0
    while {[set ask [string first runtest_file_p $script $end]] >= 0} {
        while {$end <= $ask} {
            set start $end
            set end [command_end $script $start]
        }
        set start [expr {max($start, [string last foreach $script $ask])}]
        set loop [string range $script $start $end-1]
        foreach {- name} [regexp -all -inline {\m(?:lappend|append|incr)\s+(?:::)?(\w+)} $loop] {
            set reset [format {\m(?:set|foreach)\s+(?:::)?%s\s} $name]
            set value [format {\$\x7b?(?:::)?%s\M} $name]
            if {![regexp $reset $loop]} {
                regsub $reset.* [string range $script $start end] {} uses
                if {[regsub -all [format {(?:foreach\s+\w+|-runtest)\s+(?:\[lsort\s+)?%s} $value] $uses {} uses]} {
                    # A list that is not emptied first would keep the files of an earlier reading.
                    if {![regexp $reset [string range $script 0 $start]]} {
                        return shared
                    }
                    set tie later
                }
                if {[regexp $value $uses]} {
                    return shared
                }
            }
        }
    }
    return $tie
}

proc ::runline::command_end {script start} {
    for {set end $start} {[set end [string first \n $script $end]] >= 0} {incr end} {
        if {[info complete [string range $script $start $end]]} {
            return [incr end]
        }
    }
    string length $script
}

# The closest tie in the .exp and in the procedures that are asking.
proc ::runline::ties {} {
    variable own_tie
    variable proc_ties
    set ties [list $own_tie]
    for {set level 1} {$level < [info level] - 2} {incr level} {
        set name ::[lindex [info level $level] 0]
        if {![info exists proc_ties($name)]} {
            set proc_ties($name) [expr {[catch {info body $name} body] ? "" : [tie $body]}]
        }
        lappend ties $proc_ties($name)
    }
    lindex [lsort $ties] end
}

proc ::runline::values {names} {
    set values {}
    foreach name $names {
        if {[info exists ::$name] && ![array exists ::$name]} {
            dict set values $name [set ::$name]
        }
    }
    return $values
}

# Whether the variables that the .exp set before its first file are as they were in its first pass.
proc ::runline::starts_alike {} {
    variable before
    variable first
    variable names
    if {![info exists first]} {
        set first [dict filter [values $names] script {name value} {
            expr {![dict exists $before $name] || [dict get $before $name] ne $value}
        }]
    }
    expr {[values [dict keys $first]] eq $first}
}

proc ::runline::file_p {runtests file} {
    variable mode
    variable sought
    if {![uplevel 1 [list ::runline_file_p $runtests $file]]} {
        say filtered
        return 0
    } elseif {$mode eq "whole"} {
        return 1
    } elseif {$mode eq "first" && ![starts_alike]} {
        answer changed
    } elseif {$mode eq "running"} {
        # runtest would hold one file's errors against the next, whichever that is.
        set ::errcnt 0
        set ::warncnt 0
    }
    set name [field $file]
    if {$mode ne "seeking" || $name eq $sought} {
        lassign [answer ask [info level] $name [ties]] command sought
        if {$command eq "yes"} {
            set mode running
            return 1
        }
        set mode seeking
    }
    say refused [info level] $name
    # What was expected of this file must not excuse another.
    set ::xfail_flag 0
    set ::kfail_flag 0
    return 0
}

proc ::runline::step {exp} {
    variable mode
    variable before
    variable first
    variable names
    variable own_tie
    unset -nocomplain first
    set own [values {runtests subdir}]
    set variation [string trim "$::current_target_name $::multipass_name"]
    set command [answer step [field $variation] [field $exp]]
    while {$command ne "next"} {
        if {$command eq "load"} {
            load_libraries $exp
            set command [answer end]
        } elseif {$command eq "probe" && [is_opaque $exp]} {
            set command [answer opaque]
        } else {
            set mode [expr {$command eq "whole" ? "whole" : "first"}]
            set names [words [text $exp]]
            set own_tie [tie [text $exp]]
            dict for {name value} $own {
                set ::$name $value
            }
            set before [values $names]
            foreach count {errcnt warncnt xfail_flag kfail_flag} {
                set ::$count 0
            }
            uplevel #0 [list ::runline_runtest $exp]
            set mode whole
            set command [answer end]
        }
    }
}

# runtest first sets this variable just before its first .exp, when all that is wrapped here has been defined.
proc ::runline::install {args} {
    trace remove variable ::runtests write ::runline::install
    trace remove variable ::outdir write {apply {args {set ::outdir $::runline::home}}}
    rename ::runtest ::runline_runtest
    rename ::runtest_file_p ::runline_file_p
    proc ::runtest {exp} {::runline::step $exp}
    proc ::runtest_file_p {runtests testcase} {::runline::file_p $runtests $testcase}
    set ::tmpdir $::runline::home
    set suite $::srcdir
    if {[info exists ::testsuitedir] && [file pathtype $::testsuitedir] eq "absolute"} {
        set suite $::testsuitedir
    }
    answer start [field $::srcdir] [field $suite] [expr {[isnative] && ![is3way] ? $::build_triplet : ""}]
}

::runline::load_site
trace add variable ::runtests write ::runline::install
