using Radio.Files;
using Radio.Interop.Tests.GnuRadio;

namespace Radio.Interop.Tests;

/// <summary>Reads what NumPy, SciPy, GNU Radio and Python's archivers write.</summary>
public sealed class OutsideRecordingTests(OutsideRecordingTests.Written files)
    : IClassFixture<OutsideRecordingTests.Written>
{
    private readonly List<string> warnings = [];

    [SkippableTheory]
    [InlineData("doubles.cf64 big.cf32_be c16.npy big.npy planes.npy fortran.npy version2.npy", 1, null)]
    [InlineData("plain.mat packed.mat complex.txt pairs.csv inline.dat detached.dat detached.dat.hdr", 1, null)]
    [InlineData("apart.mat settings.npz", 1, null)]
    [InlineData("big.cs16_be pairs.npy record.npy pairs.mat shorts.dat", 32768, null)]
    [InlineData("rows.npy columns.npy rows.mat columns.mat channels.csv three.sigmf-meta", 1, 1)]
    [InlineData("three.sigmf.gz three.sigmf.xz three.sigmf.zip", 1, 1)]
    [InlineData("four.wav", 32768, 1)]
    public void EverySampleIsReadExactly(string names, float fullScale, int? channel)
    {
        files.Require();
        Assert.All(names.Split(' '), name =>
        {
            using IqFileReader reader = Open(name, new() { Channel = channel });
            Streams.AssertSame(Expected(fullScale), reader.Take(2000));
        });
        Assert.Empty(warnings);
    }

    [SkippableFact]
    public void AChoiceThatWasNotMadeGetsAWarningAndOneThatCannotBeARefusal()
    {
        files.Require();
        using IqFileReader named = Open("two.npz", new() { Variable = "iq" });
        Streams.AssertSame(Expected(1), named.Take(2000));
        Assert.Empty(warnings);

        Open("two.npz", new()).Dispose();
        Open("rows.mat", new()).Dispose();
        Assert.Contains("(other, iq). 'other' is read", warnings[0]);
        Assert.Contains("3 channels", warnings[1]);
        Assert.Contains("channels 0 to 2", Refusal("rows.npy", new() { Channel = 3 }));
        Assert.Contains("It has: x.", Refusal("plain.mat", new() { Variable = "y" }));
        Assert.Contains("shape (3, 4, 5)", Refusal("cube.npy", new()));
        Assert.Contains("type that is not read", Refusal("objects.npy", new()));
        Assert.Contains("-v7", Refusal("level4.mat", new()));
        Assert.Contains("no complex vector", Refusal("real.mat", new()));
    }

    [SkippableTheory]
    [InlineData("plain.mat")]
    [InlineData("packed.mat")]
    [InlineData("settings.npz")]
    public void AFileOfVariablesGivesItsRateAndFrequency(string name)
    {
        files.Require();
        using IqFileReader reader = Open(name, new());
        Assert.Equal(25e6, reader.Layout.SampleRate!.Value, 1e-3);
        Assert.Equal(5.18e9, reader.Layout.Frequency);
    }

    [SkippableTheory]
    [InlineData("inline.dat")]
    [InlineData("detached.dat")]
    public void GnuRadiosTagsGiveRetuningsAndTimesAndItsSegmentsAreNoGaps(string name)
    {
        const long Start = 1_700_000_000_000_000_000;
        files.Require();
        using IqFileReader reader = Open(name, new());
        List<(int At, long Lost)> gaps = [];
        reader.Take(2000, gaps);
        Assert.Equal([(450, 0), (750, 250)], gaps);

        var timeline = new RecordingTimeline(reader.Layout.Captures, reader.Layout.SampleRate!.Value, default);
        Assert.Equal(new(Start + 449 * 40, true, 2.412e9), timeline.At(449, 0));
        Assert.Equal(new(Start + 700 * 40, true, 5.18e9), timeline.At(700, 0));
        Assert.Equal(new(Start + 1240 * 40, true, 5.18e9), timeline.At(990, 0));
    }

    [SkippableTheory]
    [InlineData("c16.npy")]
    [InlineData("two.npz")]
    [InlineData("plain.mat")]
    [InlineData("packed.mat")]
    [InlineData("inline.dat")]
    [InlineData("three.sigmf.gz")]
    [InlineData("three.sigmf.xz")]
    [InlineData("three.sigmf.zip")]
    public void DamagedFilesAreOnlyRefused(string name)
    {
        files.Require();
        byte[] whole = File.ReadAllBytes(files.Folder.PathOf(name));
        void Read(byte[] bytes)
        {
            File.WriteAllBytes(files.Folder.PathOf($"damaged-{name}"), bytes);
            using IqFileReader reader = Open($"damaged-{name}", new());
            reader.Take(2000);
        }

        // The second part spends all its damage on the headers.
        byte[][] damaged =
        [
            .. Mutations.Of(whole, 40),
            .. Mutations.Of(whole[..400], 80).Select(start => start.Concat(whole[400..]).ToArray()),
        ];
        Exception[] failures = [.. damaged.Select(bytes => Record.Exception(() => Read(bytes))).OfType<Exception>()];
        Assert.NotEmpty(failures);
        Assert.All(failures, failure => Assert.True(failure is BadInputException, failure.ToString()));
    }

    private static Iq[] Expected(float fullScale) =>
        [.. Enumerable.Range(0, 1000).Select(n => new Iq(n / fullScale, -(n + 1) / fullScale))];

    private IqFileReader Open(string name, ReadingOptions options) =>
        new(files.Folder.PathOf(name), warnings.Add, options);

    private string Refusal(string name, ReadingOptions options) =>
        Assert.Throws<BadInputException>(() => Open(name, options)).Message;

    public sealed class Written : IDisposable
    {
        private ChildResult? result;

        internal TempFolder Folder { get; } = new();

        public void Require()
        {
            if (result is null)
            {
                using ChildProcess python = GnuRadioPython.Start(
                    [GnuRadioPython.Script("write_recordings.py")],
                    Folder.Root
                );
                result = python.Finish();
            }

            Skip.If(result.Errors.Contains("No module named 'scipy'"), "SciPy is not installed.");
            Assert.True(result.ExitCode == 0, result.Errors);
        }

        public void Dispose() => Folder.Dispose();
    }
}
