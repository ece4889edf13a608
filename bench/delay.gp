# Draws delay.svg from the histograms that `crosspatch bench --out` has left in the current folder.
set terminal svg size 860,420 font "sans-serif,13" background "white"
set output "delay.svg"
set title "Added delay"
set xlabel "Percentile of packets"
set ylabel "ms"
set logscale x
set xrange [1:10000]
set yrange [0:*]
set xtics ("0" 1, "50" 2, "90" 10, "99" 100, "99.9" 1000, "99.99" 10000)
set grid
set key outside right

files = system("ls *-to-*.hgrm")
# A colour for each listener, and a dash for each talker.
kinds = "mcptt p25 tetra analog"
colours = "#0072b2 #d55e00 #009e73 #555555"
kind(file, before, after) = sum [k = 1:4] k * (strstrt(file, before . word(kinds, k) . after) > 0)

plot for [file in files] file using 4:1 with lines linewidth 2 dashtype kind(file, "", "-to") \
       linecolor rgb word(colours, kind(file, "to-", "")) title file[1:strlen(file) - 5], \
     40 linecolor "black" title "target, at p99"
reset
