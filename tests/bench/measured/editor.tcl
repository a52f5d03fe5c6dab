# A minimal Tk editor: a menu bar, the text with its scroll bar, and a status line with the caret's place.
menu .menu
menu .menu.file -tearoff 0
.menu add cascade -label File -underline 0 -menu .menu.file
.menu.file add command -label Quit -underline 0 -command exit
. configure -menu .menu
text .text -font {monospace -14} -wrap none -undo 1 -yscrollcommand {.bar set}
scrollbar .bar -command {.text yview}
label .status -anchor w -text [lindex $argv 0]
pack .status -side bottom -fill x
pack .bar -side right -fill y
pack .text -fill both -expand 1
wm geometry . 900x640+0+0
set file [open [lindex $argv 0]]
.text insert end [read $file]
close $file
.text mark set insert 1.0
proc showPlace {} {
  lassign [split [.text index insert] .] line column
  .status configure -text "[lindex $::argv 0]    Ln $line, Col [expr {$column + 1}]"
}
# After the class's own binding, which makes the edit.
bindtags .text {.text Text Status . all}
bind Status <KeyPress> showPlace
showPlace
focus -force .text
