using Radio.Experiments;

// Usage: MeasureGain FOLDER. It runs an experiment into the folder, or reads the one that is there.
const string Plan = """
    {"modes": ["pas,code-rate=3/4,shaper=none", "pas,shaper=ess"], "frames": 1000, "target_fer": 0.05}
    """;
ExperimentOutcome outcome = Directory.Exists(args[0]) ? Experiment.Load(args[0]) : Experiment.Run(Plan, args[0]);

foreach (string warning in outcome.Warnings)
{
    Console.WriteLine($"Warning: {warning}");
}

foreach (ArmOutcome arm in outcome.Arms.Skip(1))
{
    string gain = arm.GainDb is var (value, low, high) ? $"{value:0.00} dB ({low:0.00} to {high:0.00})" : "not reached";
    Console.WriteLine($"Gain of {arm.Mode} at a frame error rate of {outcome.TargetFer}: {gain}");
}
