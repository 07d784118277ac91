using Microsoft.Extensions.Logging;
using Radio.Soapy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>Where a link's samples go and come from. An address takes the place of the radio in its direction.</summary>
internal sealed record SampleLinkSettings(double SampleRate)
{
    public NamedAddress? IqIn { get; init; }

    public NamedAddress? IqOut { get; init; }

    /// <summary>It sends only if its <see cref="RadioSettings.Transmit"/> is set.</summary>
    public RadioSettings? Radio { get; init; }

    /// <summary>Whether to start the radio's receive stream.</summary>
    public bool Receive { get; init; } = true;

    /// <summary>The channel's centre above that of the samples.</summary>
    public double Offset { get; init; }

    public double? MaxTxGain { get; init; }

    /// <summary>Fill the time between frames with zeros.</summary>
    public bool Continuous { get; init; }
}

/// <summary>The open sample streams of a daemon or an experiment, and the radio behind them.</summary>
internal sealed class SampleLink(ISampleSink? sink, ISampleSource? source) : IDisposable
{
    private const int BindAttempts = 5;

    private SampleLinkSettings? settings;

    public LinkRadio? Radio { get; private set; }

    /// <summary>A radio has one only while transmission is on.</summary>
    public ISampleSink? Sink { get; private set; } = sink;

    public ISampleSource? Source { get; private set; } = source;

    /// <summary>Opens everything, or nothing.</summary>
    public static SampleLink Open(SampleLinkSettings settings, ILogger logger)
    {
        var link = new SampleLink(null, null) { settings = settings };
        try
        {
            link.OpenStreams(settings, logger);
            return link;
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    /// <summary>ZeroMQ sockets on this machine, joined to each other.</summary>
    public static SampleLink OpenLoopback(double sampleRate, ILogger logger)
    {
        for (int attempt = 1; ; attempt++)
        {
            var address = new NamedAddress(Endpoints.FreeLoopbackAddress(), "loopback");
            try
            {
                return Open(new(sampleRate) { IqOut = address, IqIn = address }, logger);
            }
            catch (RunFailedException) when (attempt < BindAttempts)
            {
                // Another program took the port between our finding it free and binding it.
            }
        }
    }

    /// <summary>Opens or closes a radio's transmit stream. Nothing may be writing to it.</summary>
    public void KeyRadio(bool on)
    {
        if (Radio is not null && settings!.IqOut is null && on != Sink is not null)
        {
            Sink?.Dispose();
            Sink = null;
            Sink = on ? Filled(Radio.Device.OpenTransmitter()) : null;
        }
    }

    public void Dispose()
    {
        Source?.Dispose();
        Sink?.Dispose();
        Radio?.Dispose();
    }

    private void OpenStreams(SampleLinkSettings wanted, ILogger logger)
    {
        Sink = Filled(wanted.IqOut?.Open(Endpoints.OpenSampleSink, wanted.SampleRate, logger));
        Source = wanted.IqIn?.Open(Endpoints.OpenSampleSource, wanted.SampleRate, logger);
        if (wanted.Radio is RadioSettings radio)
        {
            Radio = new(radio with { SampleRate = wanted.SampleRate }, wanted.Offset, wanted.MaxTxGain, logger);
            Source ??= wanted.Receive ? Radio.Device.OpenReceiver() : null;
            KeyRadio(radio.Transmit);
        }
    }

    private ISampleSink? Filled(ISampleSink? bursts) =>
        settings!.Continuous && bursts is not (null or ContinuousSink)
            ? new ContinuousSink(bursts, settings.SampleRate)
            : bursts;
}
