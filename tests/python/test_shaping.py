import itertools
import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from support import Case, radio

from radio_pas import BadInputError, Shaper

ESS = Shaper(ask=8, n=96, bits=168)
BITS = np.random.default_rng(1).integers(0, 2, (3000, 168))


class Shaping(Case):
    def test_ess_lists_the_sphere_in_lexicographic_order(self):
        sphere = [point for point in itertools.product([1, 3, 5, 7], repeat=6) if sum(a * a for a in point) <= 70]
        shaper = Shaper(n=6, emax=70)
        self.assertEqual(shaper.bits, int(np.log2(len(sphere))))
        in_use = sphere[: 2**shaper.bits]
        self.assertEqual([tuple(shaper.sequence(index)) for index in range(len(in_use))], in_use)
        assert_allclose(shaper.pmf, [np.mean(np.array(in_use) == a) for a in (1, 3, 5, 7)])

    def test_figures_and_an_index_are_those_of_the_command(self):
        index = 3**100
        (report,) = radio("shaper", "--n", 96, "--bits", 168, "--index", index)
        self.assertEqual(ESS.sequence(index).tolist(), report["amplitudes"])
        self.assertEqual(ESS.figures["emax"], 1120)
        for name, value in ESS.figures.items():
            if isinstance(value, str):
                self.assertEqual(value, report[name])
            else:
                assert_allclose(value, report[name], err_msg=name)

    def test_any_type_layout_and_batch_gives_the_same_sequences(self):
        expected = np.array([ESS.shape(block) for block in BITS])
        forms = [BITS.astype(kind) for kind in (bool, np.uint8, np.int8, np.float32, ">i4")]
        for bits in [BITS, *forms, np.asfortranarray(forms[1]), np.repeat(forms[1], 2, axis=1)[:, ::2]]:
            assert_array_equal(ESS.shape(bits), expected)
        for amplitudes in [expected, expected.astype(float), expected.astype(np.uint8), np.asfortranarray(expected)]:
            assert_array_equal(ESS.deshape(amplitudes), BITS)
        assert_array_equal(ESS.shape(BITS.reshape(30, 100, 168)), expected.reshape(30, 100, 96))
        self.assertEqual(ESS.deshape(ESS.shape(BITS[:0])).shape, (0, 168))

    def test_a_sequence_outside_the_codebook_is_marked_or_refused(self):
        amplitudes = ESS.shape(BITS)
        amplitudes[2500] = 7
        bits, in_codebook = ESS.try_deshape(amplitudes)
        self.assertEqual(np.flatnonzero(~in_codebook).tolist(), [2500])
        assert_array_equal(bits, BITS * in_codebook[:, None])
        self.assertRefuses(BadInputError, "Block 2500 is outside", ESS.deshape, amplitudes)

    def test_a_stray_value_is_named_even_if_a_cast_would_hide_it(self):
        for stray in [2, -1, 256, 257, 0.5, np.nan]:
            bits = BITS.astype(type(stray))
            bits[2500, 7] = stray
            self.assertRefuses(BadInputError, f"Block 2500 has {stray} at position 7", ESS.shape, bits)
        for stray in [0, 2, -1, 9, 2**32 + 1, 1.5, np.inf]:
            amplitudes = np.ones((3000, 96), type(stray))
            amplitudes[2500, 7] = stray
            self.assertRefuses(BadInputError, f"Block 2500 has {stray} at position 7", ESS.try_deshape, amplitudes)

    def test_wrong_arrays_and_indices(self):
        self.assertRefuses(BadInputError, "(..., 168), not (168, 3000)", ESS.shape, BITS.T)
        self.assertRefuses(BadInputError, "not ()", ESS.shape, 1)
        self.assertRefuses(TypeError, "complex", ESS.shape, BITS + 0j)
        self.assertRefuses(TypeError, "object", ESS.deshape, None)
        self.assertRefuses(BadInputError, "2**168 - 1", ESS.sequence, 2**168)
        self.assertRefuses(BadInputError, "2**168 - 1", ESS.sequence, -1)
        self.assertRefuses(BadInputError, "one sequence", ESS.index, np.ones((2, 96)))

    def test_wrong_options(self):
        for cause, options in {
            "not 6-ASK": dict(ask=6, n=8, bits=8),
            "n: ": dict(n=2**64 + 8, bits=8),
            "0 to 16 bits": dict(n=8, bits=17),
            "bits: ": dict(n=8, bits=7.5),
            "emax or bits": dict(n=8),
            "no bits": dict(n=8, emax=8),
            "'sphere'": dict(n=8, bits=8, kind="sphere"),
            "add up to 0": dict(n=8, bits=8, pmf=[]),
            "pmf: ": dict(n=8, bits=8, pmf=np.array([np.nan, 1])),
            "two amplitudes": dict(n=8, bits=8, weights=[]),
            "needs 4 counts": dict(n=8, kind="ccdm", composition=[8]),
            "past the limit": dict(ask=64, n=1024, bits=4800),
        }.items():
            self.assertRefuses(BadInputError, cause, Shaper, **options)
        self.assertRefuses(BadInputError, "as n.", Shaper, bits=8)
        self.assertRefuses(TypeError, "weights: ", Shaper, n=8, bits=8, weights={1: 0})

    def test_threads_share_a_shaper(self):
        with ThreadPoolExecutor(4) as threads:
            parts = list(threads.map(ESS.shape, BITS.reshape(10, 300, 168)))
        assert_array_equal(np.concatenate(parts), ESS.shape(BITS))

    def test_a_shaper_goes_to_forked_processes(self):
        self.assertEqual(repr(pickle.loads(pickle.dumps(ESS))), "Shaper(ask=8, n=96, bits=168)")

        # Each task builds the tables anew, which is enough to make the library collect garbage in the child.
        with multiprocessing.get_context("fork").Pool(2) as processes:
            parts = processes.map_async(ESS.shape, BITS.reshape(60, 50, 168), chunksize=1).get(timeout=300)
        assert_array_equal(np.concatenate(parts), ESS.shape(BITS))
