import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from support import CHECKOUT, Case, radio

from radio_pas import BadInputError, load_experiment, load_goodput, load_simulation

EXPERIMENT = CHECKOUT / "tests/Radio.Experiments.Tests/Results/version-1"
SIMULATION = CHECKOUT / "tests/Radio.Host.Tests/Released/1.0/simulation.jsonl"


class Results(Case):
    def assertColumns(self, loaded, points):
        arrays = {name: value for name, value in vars(loaded).items() if isinstance(value, np.ndarray)}
        self.assertLessEqual({"snr_db", "fer"}, set(arrays))
        for name, column in arrays.items():
            assert_allclose(column, np.array([point[name] for point in points], float), err_msg=name)

    def assertExperiment(self, loaded, printed):
        self.assertEqual(loaded.summary, printed)
        self.assertEqual([arm.mode for arm in loaded.arms], [arm["mode"] for arm in printed["arms"]])
        for arm, expected in zip(loaded.arms, printed["arms"]):
            self.assertColumns(arm, expected["points"])
        self.assertEqual([gain.gain_db for gain in loaded.gains], [gain["gain_db"] for gain in printed["gains"]])

    def test_an_experiment_of_release_1_0_is_as_the_command_reports_it(self):
        (printed,) = radio("report", EXPERIMENT, "--out", self.folder / "report")
        self.assertExperiment(load_experiment(EXPERIMENT), printed)

    def test_a_new_experiment_finished_or_not(self):
        plan = ["--frames", 100, "--target-fer", 0.1, "--snr", "14:1:18", "--net-gain", "--label", "Zürich"]
        (printed,) = radio("experiment", *plan, "--out", self.folder / "läuft")
        loaded = load_experiment(self.folder / "läuft")
        self.assertExperiment(loaded, printed)
        self.assertTrue(loaded.complete and loaded.gains[0].low_db < loaded.gains[0].gain_db < loaded.gains[0].high_db)

        # As a kill leaves it: in the middle of the second point's line.
        record = (self.folder / "läuft/results.jsonl").read_text()
        second = record.index('{"point"', record.index('{"point"') + 1)
        (self.folder / "killed.jsonl").write_text(record[: second + 20])
        killed = load_experiment(self.folder / "killed.jsonl")
        self.assertEqual((killed.complete, killed.arms[0].sent.tolist()), (False, [100]))
        self.assertTrue(np.isnan(killed.gains[0].gain_db))

    def test_a_simulation_of_release_1_0(self):
        loaded = load_simulation(SIMULATION)
        assert_array_equal([loaded.snr_db, loaded.frames, loaded.errors], [[16, 16.5], [168, 542], [20, 20]])
        assert_allclose(loaded.fer, [20 / 168, 20 / 542])
        self.assertTrue(np.isnan(loaded.ber).all())

    def test_shards_add_up_as_the_command_adds_them(self):
        shards = [self.folder / f"{part}.jsonl" for part in (1, 2)]
        for part, path in enumerate(shards, 1):
            radio("simulate", "--mode", "pas", "--snr", "15,16", "--max-frames", 40, "--shard", f"{part}/2", "--out", path)
        self.assertColumns(load_simulation(*shards), radio("merge", *shards))
        self.assertRefuses(BadInputError, "Missing shards: 2/2", load_simulation, shards[0])
        self.assertIn("2/2", load_simulation(shards[0], partial=True).lacking)

    def test_a_measurement_of_goodput(self):
        plan = ["--arm", "standard", "--arm", "uniform", "--snr", "10,14,18", "--frames", 20, "--payload", 200]
        (printed,) = radio("goodput", *plan, "--out", self.folder)
        loaded = load_goodput(self.folder)
        self.assertEqual(loaded.summary, printed)
        for arm, expected in zip(loaded.arms, printed["arms"], strict=True):
            self.assertColumns(arm, expected["points"])
        self.assertEqual([(gain.name, gain.gain_db) for gain in loaded.gains], [("uniform", printed["gains"][0]["gain_db"])])

    def test_wrong_files(self):
        damaged = self.folder / "damaged.jsonl"
        damaged.write_text(SIMULATION.read_text().replace('"frames":168', '"frames":"many"'))
        self.assertRefuses(BadInputError, "damaged", load_simulation, damaged)
        self.assertRefuses(BadInputError, "does not exist", load_experiment, self.folder)
        self.assertRefuses(BadInputError, "not a radio-experiment file", load_experiment, SIMULATION)
        self.assertRefuses(BadInputError, "'paths'", load_simulation)
        self.assertRefuses(TypeError, "NoneType", load_experiment, None)
