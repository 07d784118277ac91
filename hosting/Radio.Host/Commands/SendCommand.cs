using System.CommandLine;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Radio.Files;
using Radio.Host.Cli;
using Radio.Input;
using Radio.Link;
using Radio.Phy;
using Radio.Streaming;
using Radio.Transports;

namespace Radio.Host.Commands;

internal sealed class SendCommand : RadioCommand
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(2);

    private readonly Argument<string[]> texts = new("TEXT")
    {
        Description = "Packets to send, each as UTF-8 text.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> to = new("--to")
    {
        Description = "The address given to the daemon's --packets-in: tcp://HOST:PORT, ipc://PATH or udp://HOST:PORT.",
        Required = true,
    };
    private readonly Option<string> hex = new("--hex")
    {
        Description = "A file of packets in hex, without FCS, one a line; - is standard input.",
    };
    private readonly Option<string> mode = new("--mode")
    {
        Description = "The waveform for these packets. The default is the daemon's own.",
    };
    private readonly Option<string> count = new("--count")
    {
        Description = "How many times to send them all.",
        DefaultValueFactory = _ => "1",
    };
    private readonly Option<string> interval = new("--interval")
    {
        Description = "Seconds between packets.",
        DefaultValueFactory = _ => "0",
    };
    private readonly Option<string> timeout = new("--timeout")
    {
        Description = "Seconds to wait for the daemon to take a packet.",
        DefaultValueFactory = _ => "10",
    };

    public SendCommand()
        : base("send", "Hand packets to a running daemon to transmit.")
    {
        Arguments.Add(texts);
        foreach (Option option in new[] { to, hex, mode, count, interval, timeout })
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        string address = arguments.GetRequiredValue(to);
        Endpoints.CheckPacketSink(address, to.Name);
        bool pdus = EndpointAddress.Parse(address, to.Name).IsZeroMq;
        long rounds = Quantity.ParseInteger(arguments.GetRequiredValue(count), count.Name, 1, 1_000_000_000);
        TimeSpan pause = TimeSpan.FromSeconds(
            Quantity.Parse(arguments.GetRequiredValue(interval), interval.Name, 0, 3600)
        );
        TimeSpan patience = TimeSpan.FromSeconds(
            Quantity.Parse(arguments.GetRequiredValue(timeout), timeout.Name, 0.1, 86400)
        );
        List<Packet> packets = ReadPackets(arguments, pdus);

        // A ZeroMQ sink would only repeat the error below.
        ILogger logger = pdus ? NullLogger.Instance : new TerminalLogger(terminal);
        using IPacketSink sink = Endpoints.OpenPacketSink(address, new EndpointContext(to.Name, SampleRate: 0, logger));
        long sent = 0;
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            for (; sent < rounds * packets.Count; sent++)
            {
                Wait(sent > 0 ? pause : TimeSpan.Zero, stop);
                giveUp.CancelAfter(patience);
                while (!sink.TryWrite(packets[(int)(sent % packets.Count)]))
                {
                    Wait(RetryInterval, giveUp.Token);
                }

                // The first packet shows whether anyone listens, before the rest pile up behind it.
                if (sent == 0 || sent == rounds * packets.Count - 1)
                {
                    sink.Flush(giveUp.Token);
                }

                giveUp.CancelAfter(Timeout.InfiniteTimeSpan);
            }
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            throw new RunFailedException(
                $"{to.Name}: nothing took the packets within {patience.TotalSeconds} s. "
                    + $"Is a daemon running with --packets-in {address.Split('?')[0]}?"
            );
        }

        terminal.WriteJson(new { Packets = sent });
        terminal.WriteLine($"Sent {sent} packet{(sent == 1 ? "" : "s")}.");
        return Task.CompletedTask;
    }

    private static void Wait(TimeSpan time, CancellationToken cancel)
    {
        cancel.WaitHandle.WaitOne(time);
        cancel.ThrowIfCancellationRequested();
    }

    private List<Packet> ReadPackets(ParseResult arguments, bool pdus)
    {
        List<byte[]> payloads = [.. (arguments.GetValue(texts) ?? []).Select(Encoding.UTF8.GetBytes)];
        if (arguments.GetValue(hex) is string path)
        {
            payloads.AddRange(
                HexList.Read(path, "packet list", TransmitPipeline.MaxPacketLength).Select(line => line.Bytes)
            );
        }

        int longest =
            payloads.Count > 0
                ? payloads.Max(payload => payload.Length)
                : throw new BadInputException($"There is nothing to send. Give some text, or {hex.Name} FILE.");
        if (longest > TransmitPipeline.MaxPacketLength)
        {
            throw new BadInputException(
                $"A packet of {longest} bytes is over the limit of {TransmitPipeline.MaxPacketLength}."
            );
        }

        var metadata = new Dictionary<string, object>();
        if (arguments.GetValue(mode) is string text)
        {
            Mode waveform = Mode.Parse(text);
            Transmitter.SampleCount(waveform, longest + Fcs.Length);
            metadata[TransmitPipeline.ModeKey] = pdus
                ? waveform.ToString()
                : throw new BadInputException(
                    $"{mode.Name} needs a tcp:// or ipc:// address, as only a PDU can carry it."
                );
        }

        return [.. payloads.Select(payload => new Packet(payload, metadata))];
    }
}
