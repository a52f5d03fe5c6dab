# Prints the median milliseconds that Tk takes to replace, sort and show the 1,000 rows of a treeview.
wm geometry . 800x600+0+0
pack [ttk::treeview .table -columns {PID Name CPU Memory} -show headings] -fill both -expand 1
foreach {column anchor} {PID e Name w CPU e Memory e} {
  .table heading $column -text $column
  .table column $column -anchor $anchor
}
update
proc replace {rows} {
  .table delete [.table children {}]
  foreach row [lsort -real -decreasing -index 2 $rows] {.table insert {} end -id p[lindex $row 0] -values $row}
  .table selection set p3
}
for {set round 1} {$round <= 31} {incr round} {
  set rows {}
  for {set pid 0} {$pid < 1000} {incr pid} {
    set cpu [expr {($pid * 7919 + $round * 104729) % 1000 / 10.0}]
    lappend rows [list $pid "process $pid" $cpu [expr {($pid * 31 + $round * 977) % 100000}]]
  }
  set start [clock microseconds]
  replace $rows
  update
  winfo pointerx .
  lappend times [expr {([clock microseconds] - $start) / 1000.0}]
}
puts [lindex [lsort -real $times] 15]
exit
