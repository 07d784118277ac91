using Radio.Streaming;

namespace Radio.Link;

/// <summary>A transceiver's sample streams and radio, on loan. Each may be null. Dispose the loan, not its parts.</summary>
internal sealed class Loan(ISampleSink? sink, ISampleSource? source, LinkRadio? radio, Action giveBack) : IDisposable
{
    public ISampleSink? Sink => sink;

    public ISampleSource? Source => source;

    public LinkRadio? Radio => radio;

    public void Dispose() => giveBack();
}
