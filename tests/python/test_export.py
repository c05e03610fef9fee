"""Map.export(), compiled and called with what the command cannot give: long seeds and counters."""

import ctypes
import os
import subprocess

import numpy as np

import polymap

HOST = """
#include "ring.h"
int by_code(double *z, uint64_t seed, uint64_t number, uint64_t turn)
{
    return ring_turn(z, seed, number, turn);
}
void by_table(const ring_word *table, double *r, uint64_t seed, uint64_t number, uint64_t turn)
{
    ring_run(table, r, 1, seed, &number, &turn);
}
"""


def test_noise_has_the_librarys_bits_for_any_seed_number_and_turn(tmp_path):
    random = np.random.default_rng(3)
    root = random.normal(0, 1e-4, (6, 6))
    ring = polymap.chain([(polymap.radiation_stage(0.9 * np.eye(6), root @ root.T), 2)])
    ring.export(tmp_path / "ring.h")
    (tmp_path / "host.c").write_text(HOST)
    compiler = [*os.environ.get("CC", "cc").split(), "-O2", "-march=native", "-shared", "-fPIC"]
    subprocess.run([*compiler, "host.c", "-o", "host.so", "-lm"], cwd=tmp_path, check=True)
    host = ctypes.CDLL(str(tmp_path / "host.so"))
    table = ring.export_table()
    for _ in range(300):
        seed, number, turn = (int(random.integers(2**bits)) for bits in (63, 48, 48))
        counters = [ctypes.c_uint64(value) for value in (seed, number, turn)]
        wanted = random.normal(0, 1e-4, (1, 6))
        z, registers = wanted[0].copy(), np.resize(wanted, 256)
        ring.track(wanted, seed=seed, numbers=[number], first_turn=turn, completed=np.array([turn]))
        assert host.by_code(z.ctypes, *counters) == 1
        host.by_table(table.ctypes, registers.ctypes, *counters)
        np.testing.assert_array_equal([z, registers[:6]], [wanted[0]] * 2)
