using Radio.Files;
using Radio.Results;
using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>An experiment's recording. A disk that fails ends it, and the experiment carries on.</summary>
internal sealed class RunRecording(IqFileWriter file, WarningLog log) : IDisposable
{
    // Given back when the disk is full, since the results may be on it too.
    private const long RoomForResults = 16 << 20;

    private bool ended;

    public void Write(ReadOnlySpan<Iq> samples, long? lostBefore)
    {
        if (ended)
        {
            return;
        }

        try
        {
            if (lostBefore is long lost)
            {
                file.MarkGap(lost);
            }

            file.Write(samples);
        }
        catch (Exception error) when (IsOfTheDisk(error))
        {
            End(error);
        }
    }

    public void Dispose()
    {
        try
        {
            file.Dispose();
        }
        catch (Exception error) when (IsOfTheDisk(error))
        {
            log.WarnAlways($"the recording could not be completed: {OutputFiles.Cause(error)}.");
        }
    }

    // A limit on the file's size arrives as ArgumentOutOfRangeException.
    private static bool IsOfTheDisk(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private void End(Exception error)
    {
        ended = true;
        try
        {
            file.CutShort(RoomForResults);
        }
        catch (Exception again) when (IsOfTheDisk(again))
        {
            // A pipe or a device has nothing to give back.
        }

        log.WarnAlways(
            $"the recording has stopped after {file.Position} samples: {OutputFiles.Cause(error)}. The experiment carries on."
        );
    }
}
