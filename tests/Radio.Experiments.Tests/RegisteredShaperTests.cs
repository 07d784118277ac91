using Radio.Phy;
using Radio.Shaping;
using Radio.Simulation;

namespace Radio.Experiments.Tests;

/// <summary>A user's own shaper goes wherever a mode can, on the public API alone.</summary>
public sealed class RegisteredShaperTests
{
    static RegisteredShaperTests()
    {
        Shapers.Register("mine", 1, spec => Shapers.Create(spec with { Kind = ShaperKind.Ess }));
        Shapers.Register("backwards", 2, spec => new Backwards(Shapers.Create(spec with { Kind = ShaperKind.Ess })));
    }

    [Fact]
    public void ASimulationCountsTheErrorsOfItsCodebook()
    {
        static long Errors(string mode) =>
            Simulator
                .Run(
                    new()
                    {
                        Mode = Mode.Parse(mode),
                        SnrsDb = [15.5],
                        Errors = 0,
                        MaxFrames = 1000,
                    }
                )[0]
                .Errors;

        long ess = Errors("pas");
        long backwards = Errors("pas,shaper=backwards");
        Assert.InRange(ess, 35, 965);
        Assert.Equal(ess, Errors("pas,shaper=mine"));

        // Other sequences of the same energies fail in other frames, but as often.
        Assert.NotEqual(ess, backwards);
        Assert.InRange(backwards, ess - 70, ess + 70);
    }

    [Fact]
    public void AnExperimentFindsItsGainAtEqualAirtimeAndPower()
    {
        using var folder = new TempFolder();

        ExperimentOutcome outcome = Experiment.Run(
            """{"modes":["pas,code-rate=3/4,shaper=none","pas,shaper=backwards"],"frames":250,"target_fer":0.2}""",
            folder.PathOf("run")
        );

        Assert.Empty(outcome.Warnings);
        Assert.True(outcome.IsComplete);
        Assert.Null(outcome.Arms[0].GainDb);
        Assert.InRange(outcome.Arms[1].GainDb!.Value.Value, 0.8, 1.7);
        Assert.InRange(outcome.Arms[1].IdealGainDb!.Value.Value, 0.8, 1.7);
        Assert.Equal(outcome.ToJson(), Experiment.Load(folder.PathOf("run")).ToJson());
    }

    /// <summary>Another shaper's sequences, last amplitude first.</summary>
    private sealed class Backwards(IShaper inner) : IShaper
    {
        public int Ask => inner.Ask;

        public int Length => inner.Length;

        public int Bits => inner.Bits;

        public IReadOnlyList<double> Pmf => inner.Pmf;

        public double EnergyInUse => inner.EnergyInUse;

        public void Shape(ReadOnlySpan<ulong> index, Span<byte> levels)
        {
            inner.Shape(index, levels);
            levels[..Length].Reverse();
        }

        public bool TryDeshape(ReadOnlySpan<byte> levels, Span<ulong> index)
        {
            Span<byte> forwards = levels[..Length].ToArray();
            forwards.Reverse();
            return inner.TryDeshape(forwards, index);
        }
    }
}
