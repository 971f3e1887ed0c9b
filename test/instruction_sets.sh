#!/bin/sh
# The evaluators' suite passes with each set of kernels that this processor runs.
curve='100 1 0 0  1 0  2 2  0 0 1 1  0 4'
GALBE_ISA=abacus; export GALBE_ISA
offered=$(echo "$curve" | "$GALBE_PROGRAM" eval - --at 0.5 2>&1 | sed -n 's/.*offer only //p' | tr -d ,)
[ -n "$offered" ] || { echo "an unknown GALBE_ISA was not refused"; exit 1; }
for GALBE_ISA in $offered; do
  echo "$GALBE_ISA"
  test/kernels.test || exit 1
done
