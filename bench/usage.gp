# Draws usage.svg from the usage.csv that `crosspatch bench --out` has left in the current folder.
set terminal svg size 860,320 font "sans-serif,13" background "white"
set output "usage.svg"
set datafile separator ","
set title "The gateway's memory and CPU"
set xlabel "Minutes"
set ylabel "Resident MB"
set y2label "% of a core"
set yrange [0:*]
set y2range [0:200]
set ytics nomirror
set y2tics
set grid
set key bottom right

stats "usage.csv" skip 1 using 1 nooutput
step = 1 + int(STATS_records / 400)
plot "usage.csv" skip 1 every step using ($1 / 60):3 with lines linewidth 2 linecolor "#0072b2" title "memory", \
     "" skip 1 every step using ($1 / 60):2 axes x1y2 with lines linecolor "#d55e00" title "CPU"
