using Radio.Phy;

namespace Radio.Link.Tests;

public sealed class ReceivePipelineTests
{
    // A slow frame before several quick ones makes the decoders finish out of turn.
    private static readonly TestStream Mixed = new(
        120,
        ("legacy-6", 1000),
        ("legacy-54", 20),
        ("pas", 20),
        ("ht20-mcs7,code=ldpc", 100)
    );

    [Theory]
    [InlineData(1, 16384)]
    [InlineData(2, 777)]
    [InlineData(8, 16384)]
    public async Task FramesComeInOrderOnAnyNumberOfThreads(int threads, int readLength)
    {
        var frames = new List<ReceivedFrame>();
        using var pipeline = new ReceivePipeline(
            new ArraySource(Mixed.Samples, readLength),
            new(),
            frames.Add,
            new() { Threads = threads, QueueBlocks = 2 }
        );
        await pipeline.Completion.WaitAsync(Eventually.Patience);

        Assert.Equal(Mixed.Frames.Count, frames.Count);
        Assert.All(frames, (frame, index) => Mixed.AssertIsFrame(index, frame));
        Assert.Equal((Mixed.Samples.Length, 0), (pipeline.SamplesProcessed, pipeline.DroppedSamples));
    }

    [Fact]
    public async Task ProgressNeverPassesAnUndeliveredFrame()
    {
        var overtaken = new List<long>();
        ReceivePipeline? pipeline = null;
        int delivered = 0;
        using (
            pipeline = new(
                new ArraySource(Mixed.Samples),
                new(),
                _ => overtaken.Add((pipeline?.SamplesProcessed ?? 0) - Mixed.Frames[delivered++].End),
                new() { Threads = 4 }
            )
        )
        {
            await pipeline.Completion.WaitAsync(Eventually.Patience);
        }

        Assert.Equal(Mixed.Frames.Count, delivered);
        Assert.All(overtaken, distance => Assert.True(distance < 0));
    }

    [Fact]
    public async Task UnderOverloadWholeBlocksAreDroppedAndCountedAndLaterFramesKeepTheirPlace()
    {
        const int Block = SampleQueue.BlockLength,
            Queued = 3,
            Dropped = 10;
        using var searching = new ManualResetEventSlim();
        using var released = new ManualResetEventSlim();
        ReceivePipeline? pipeline = null;
        var source = new ArraySource(Mixed.Samples, Block)
        {
            // The search holds the first block until ten have found the queue full. After that the source waits its turn.
            BeforeRead = position =>
            {
                if (position == (1 + Queued + Dropped) * Block)
                {
                    released.Set();
                }

                Eventually.True(
                    () => position == 0 || (searching.IsSet && (!released.IsSet || pipeline?.HasBacklog == false)),
                    "the receiver catch up",
                    2
                );
                return 0;
            },
        };
        var frames = new List<ReceivedFrame>();
        var options = new ReceivePipelineOptions
        {
            DropWhenFull = true,
            QueueBlocks = Queued,
            Tap = (_, _, _) =>
            {
                searching.Set();
                released.Wait();
            },
        };
        using (pipeline = new(source, new(), frames.Add, options))
        {
            await pipeline.Completion.WaitAsync(Eventually.Patience);
        }

        int[] outside =
        [
            .. Enumerable
                .Range(0, Mixed.Frames.Count)
                .Where(i =>
                    Mixed.Frames[i].End <= (1 + Queued) * Block
                    || Mixed.Frames[i].Start >= (1 + Queued + Dropped) * Block
                ),
        ];
        Assert.Equal(Dropped * Block, pipeline.DroppedSamples);
        Assert.Equal(outside.Length, frames.Count);
        Assert.All(frames, (frame, index) => Mixed.AssertIsFrame(outside[index], frame));
    }

    [Theory]
    [InlineData(600_000, false)]
    [InlineData(1, true)]
    public async Task ASourceWithItsOwnBufferIsHeldBackForItsGraceBeforeAnythingIsDropped(int graceMs, bool drops)
    {
        var source = new ArraySource(new Iq[6 * SampleQueue.BlockLength], SampleQueue.BlockLength);
        var totals = new ReceiveTotals();

        // One block is with the search and one in the queue, so the third has no room.
        bool QueueHasOverflowed() =>
            drops ? totals.DroppedSamples.Value > 0 : source.Position >= 3 * SampleQueue.BlockLength;
        var options = new ReceivePipelineOptions
        {
            DropWhenFull = true,
            QueueBlocks = 1,
            Grace = TimeSpan.FromMilliseconds(graceMs),
            Totals = totals,
            Tap = (_, _, _) => Eventually.True(QueueHasOverflowed, "a block with no room"),
        };
        using var pipeline = new ReceivePipeline(source, new(), _ => { }, options);
        await pipeline.Completion.WaitAsync(Eventually.Patience);

        Assert.Equal(drops, pipeline.DroppedSamples > 0);
    }

    [Fact]
    public void OnlyASourceAheadOfItsClockIsHeldBack()
    {
        Assert.InRange(new SampleClockLead(sampleRate: 1).Advance(1_000_000).TotalSeconds, 2, 2);
        Assert.Equal(TimeSpan.Zero, new SampleClockLead(sampleRate: 20e6).Advance(16384));
    }

    [Fact]
    public async Task ALossInTheSourceIsCountedApartAndCostsOnlyItsFrames()
    {
        const int At = 40_000,
            Lost = 50_000;
        var frames = new List<ReceivedFrame>();
        using var pipeline = new ReceivePipeline(
            new ArraySource(Mixed.Samples) { BeforeRead = position => position == At ? Lost : 0 },
            new(),
            frames.Add
        );
        await pipeline.Completion.WaitAsync(Eventually.Patience);

        int[] outside =
        [
            .. Enumerable
                .Range(0, Mixed.Frames.Count)
                .Where(i => Mixed.Frames[i].End <= At || Mixed.Frames[i].Start >= At + Lost),
        ];
        Assert.Equal((1, Lost, 0), (pipeline.Gaps, pipeline.LostSamples, pipeline.DroppedSamples));
        Assert.Equal(outside.Length, frames.Count);
        Assert.All(frames, (frame, index) => Mixed.AssertIsFrame(outside[index], frame));
    }

    [Fact]
    public async Task WhatAFailingSourceGaveIsStillDelivered()
    {
        const int At = 100_000;
        int frames = 0;
        var source = new ArraySource(Mixed.Samples)
        {
            BeforeRead = position => position == At ? throw new IOException("unplugged") : 0,
        };
        using var pipeline = new ReceivePipeline(source, new(), _ => frames++);

        await Assert.ThrowsAsync<IOException>(() => pipeline.Completion.WaitAsync(Eventually.Patience));
        Assert.Equal(Mixed.Frames.Count(frame => frame.End <= At), frames);
    }

    [Fact]
    public async Task AFailingConsumerEndsEveryThread()
    {
        using var pipeline = new ReceivePipeline(
            new ArraySource(Mixed.Samples),
            new(),
            _ => throw new IOException("full"),
            new() { QueueBlocks = 1 }
        );
        await Assert.ThrowsAsync<IOException>(() => pipeline.Completion.WaitAsync(Eventually.Patience));
    }

    [Fact]
    public void TheQueueHoldsItsCapacityAndNotOneBlockMore()
    {
        var queue = new SampleQueue(capacity: 2, reserve: false);

        // Short reads share a block.
        Assert.All(Enumerable.Range(0, 8), _ => Assert.True(queue.Commit(SampleQueue.BlockLength / 4, TimeSpan.Zero)));
        Assert.False(queue.Commit(1, TimeSpan.Zero));
        queue.Complete();

        Assert.Equal(SampleQueue.BlockLength, queue.Take()!.Count);
        Assert.Equal(SampleQueue.BlockLength, queue.Take()!.Count);
        Assert.True(queue.Take() is { Count: 0, Gap: true, LostBefore: 1 });
        Assert.Null(queue.Take());
    }
}
