# Prints the milliseconds that Tk takes to build and show 1,000 controls.
wm geometry . 1280x800+0+0
pack [ttk::label .first -text First]
update
destroy .first
set start [clock microseconds]
for {set i 0} {$i < 1000} {incr i} {
  set kind [lindex {label button checkbutton entry} [expr {$i % 4}]]
  if {$kind eq "entry"} {ttk::entry .c$i -width 5; .c$i insert 0 $i} else {ttk::$kind .c$i -text $i -width 0}
  grid .c$i -row [expr {$i / 40}] -column [expr {$i % 40}] -sticky ew
}
update
winfo pointerx .
puts [expr {([clock microseconds] - $start) / 1000.0}]
exit
