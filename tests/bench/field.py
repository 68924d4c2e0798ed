"""Prints the seconds, by the clock and of CPU, that SciPy's distance transform takes on field.c's map."""
import sys
import time

import numpy
from scipy import ndimage

free = numpy.unpackbits(numpy.fromfile(sys.argv[1], numpy.uint8), bitorder="little").reshape(256, 512, 512)
start, ticks = time.perf_counter(), time.process_time()
ndimage.distance_transform_edt(free)
print(time.perf_counter() - start, time.process_time() - ticks)
