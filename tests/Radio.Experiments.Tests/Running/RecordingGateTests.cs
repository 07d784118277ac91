using System.Runtime.InteropServices;
using Radio.Files;

namespace Radio.Experiments.Tests;

public class RecordingGateTests
{
    [Fact]
    public void ALongWaitIsLeftOutButNothingThatTheReceiverHasYetToJudge()
    {
        const int Block = 10_000,
            Blocks = 300,
            Lag = 400_000,
            HeardAt = 280 * Block;
        using var folder = new TempFolder();
        using (var writer = new IqFileWriter(folder.PathOf("air.cf32"), null, 20e6, null, Assert.Fail))
        {
            var gate = new RecordingGate(
                new(writer, new(Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance, "test"))
            );
            for (int start = 0; start < Blocks * Block; start += Block)
            {
                gate.Write(
                    [.. Enumerable.Range(start, Block).Select(n => new Iq(n, 0))],
                    null,
                    start < HeardAt ? start - Lag : null
                );
            }
        }

        Iq[] kept = MemoryMarshal.Cast<byte, Iq>(File.ReadAllBytes(folder.PathOf("air.cf32"))).ToArray();
        int first = (int)kept[0].I;

        Assert.InRange(HeardAt - Lag - first, 250_000, 700_000);
        Assert.True(
            kept.Select(sample => (int)sample.I).SequenceEqual(Enumerable.Range(first, Blocks * Block - first))
        );
    }
}
