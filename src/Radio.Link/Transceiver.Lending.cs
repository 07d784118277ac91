using Radio.Soapy;
using Radio.Streaming;

namespace Radio.Link;

// Lending: an experiment borrows the streams and the radio, and the owner gets them back as they were.
internal sealed partial class Transceiver
{
    /// <summary>
    /// Stops sending packets and, with <paramref name="receive"/>, decoding, so that an experiment can use the streams
    /// until it disposes the loan.
    /// </summary>
    public Loan Lend(bool transmit, bool receive)
    {
        lock (gate)
        {
            RefuseIfBusy();
            StopTransmitting();
            if (receive)
            {
                StopReceiving();
            }

            lent = true;
            (RadioSettings? wanted, RadioSettings? pinned) = (Radio?.Wanted, Radio?.WithGainsPinned());
            ISampleSink? sink = transmit && Transmit ? endpoints.Samples.Sink : null;
            return new(sink, receive ? source : null, Radio, () => Reclaim(Radio?.Wanted == wanted ? null : pinned));
        }
    }

    private void Reclaim(RadioSettings? toRestore)
    {
        lock (gate)
        {
            lent = false;
            if (!closed)
            {
                EndBurst();
                Restore(toRestore);
                StartPipelines();
            }
        }
    }

    // What is still queued must not go out at the owner's gain, which may be past the borrower's limit.
    private void Restore(RadioSettings? owners)
    {
        if (owners is null)
        {
            return;
        }

        try
        {
            endpoints.Samples.KeyRadio(false);
            Radio!.Retune(owners);
            endpoints.Samples.KeyRadio(owners.Transmit);
        }
        catch (Exception error) when (error is RunFailedException or BadInputException)
        {
            Transmit = false;
            Radio!.SwitchOff();
            transmitLog.WarnAlways(
                $"transmission is off, since the radio's gains could not be put back: {error.Message}"
            );
        }
    }

    // A borrower that was stopped may have left a burst open, and a starved radio then repeats its last sample as a carrier.
    private void EndBurst()
    {
        using var patience = new CancellationTokenSource(Moment);
        Flush(cancel => endpoints.Samples.Sink?.Write([], endOfBurst: true, cancel), patience.Token);
    }
}
