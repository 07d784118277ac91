using Radio.Phy.Search;

namespace Radio.Phy;

/// <summary>
/// The receive chain, in signal order. <see cref="Search"/> runs on the stream and <see cref="Decode"/> on one frame's
/// samples, so the second may run on other threads.
/// </summary>
internal static class ReceiveChain
{
    // Each decodes the whole frame again, so this bounds what a lost frame costs.
    private const int MostRefinements = 2;

    /// <summary>Searches one channel up to the end of the input, and adds the frames that this completes.</summary>
    public static void Search(ChannelSearch channel, List<FrameJob> complete)
    {
        while (channel.TuneNextBlock())
        {
            channel.DetectTraining();
            while (channel.NextCandidate() is Candidate candidate)
            {
                if (
                    channel.FindLongTraining(candidate) is LongTraining training
                    && channel.Synchronise(candidate, training) is long start
                    && channel.ReadSignalFields(candidate, start) is HeaderOutcome outcome
                    && channel.OwnsFrame(candidate, outcome, start) is bool owned
                )
                {
                    channel.Settle(training, start, outcome, owned);
                }
            }

            channel.CollectSamples(complete);
        }
    }

    /// <summary>Decodes one frame and passes it, or each part of its A-MPDU, to <paramref name="deliver"/>.</summary>
    public static void Decode(
        FrameDecoder decoder,
        FrameJob frame,
        bool includeBadFcs,
        bool measureDetail,
        Action<ReceivedFrame> deliver
    )
    {
        if (!decoder.Start(frame))
        {
            return;
        }

        decoder.EqualiseByTrainingAndPilots();
        bool decoded = decoder.DecodeAndCheck();
        if (!decoded && decoder.CorrectImbalance())
        {
            decoder.EqualiseByTrainingAndPilots();
            decoded = decoder.DecodeAndCheck();
        }

        decoded = decoded || (decoder.IsWithinCapacity() && Retry(decoder));
        decoder.Report(decoded, includeBadFcs, measureDetail, deliver);
    }

    // When the FCS fails, the decisions are still mostly right, so they serve as training for further attempts.
    private static bool Retry(FrameDecoder decoder)
    {
        decoder.Remodulate();
        decoder.MeasureNoiseByDecisions();
        if (decoder.ChannelMayHaveMoved)
        {
            decoder.EqualiseFollowingChannel();
            if (decoder.DecodeAndCheck())
            {
                return true;
            }
        }

        for (int round = 1; ; round++)
        {
            decoder.EqualiseByDecisions();
            bool decoded = decoder.DecodeAndCheck();
            if (decoded || round == MostRefinements)
            {
                return decoded;
            }

            decoder.Remodulate();
        }
    }
}
