using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace Radio.Interop.Tests;

/// <summary>The commands of docs/radios.md between two processes, on the real modules and on the profiles of other drivers.</summary>
public sealed class RealDriverTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [Trait("Category", "Long")]
    [InlineData("hackrf", "20M")]
    [InlineData("bladerf", "20M")]
    [InlineData("b210", "20M")]
    [InlineData("lime", "20M")]
    [InlineData("pluto", "5M")]
    public void TheExperimentFindsItsLevelsAndTheShapingGain(string model, string rate)
    {
        folder.Write(
            "plan.json",
            $$"""{ "frequency": "2.412G", "sample_rate": "{{rate}}", "target_fer": 0.1, "timeout": 120 }"""
        );
        Exchange(model, "plan.json", "pass", "--first-pass");
        JsonElement result = Exchange(model, "pass/next-plan.json", "run");

        Assert.InRange(result.GetProperty("gains")[0].GetProperty("gain_db").GetDouble(), 0.9, 1.4);
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
    }

    [SkippableFact]
    [Trait("Category", "Long")]
    public void TwoDaemonsOnHackRfsSendByTurnsAndNoFrameComesTwice()
    {
        using Station first = new(folder, "ppm=10"),
            second = new(folder, "ppm=-10");
        int sent = 0;
        for (int turn = 0; turn < 40; turn++)
        {
            // A half-duplex radio is deaf just after its own turn, so each try is a new frame until one is heard.
            (Station from, Station to) = turn % 2 == 0 ? (first, second) : (second, first);
            int before = to.Heard().Count;
            Eventually.True(
                () => to.Heard().Count > before || !from.Send($"frame {sent++}"),
                "a frame",
                pauseMilliseconds: 200
            );
        }

        Assert.All([first, second], station => Assert.InRange(station.Heard().Count, 20, sent));
        Assert.Distinct([.. first.Heard(), .. second.Heard()]);
    }

    [SkippableFact]
    public void DevicesShowsTheStagesAndChannelsThatWork()
    {
        JsonElement hackRf = Describe("hackrf");
        Assert.Equal(
            [("LNA", 8), ("AMP", 14), ("VGA", 2)],
            hackRf
                .GetProperty("receive")
                .GetProperty("gain_stages")
                .EnumerateArray()
                .Select(stage =>
                    (
                        stage.GetProperty("name").GetString(),
                        stage.GetProperty("gain_db").GetProperty("step").GetDouble()
                    )
                )
        );
        Assert.Equal($"{1:x32}", hackRf.GetProperty("serial").GetString());

        JsonElement bladeRf = Describe("bladerf").GetProperty("transmit");
        Assert.Equal(2, bladeRf.GetProperty("channels").GetInt32());
        Assert.Equal(-23, bladeRf.GetProperty("gain_db").GetProperty("minimum").GetDouble());
        Assert.Equal(
            61.44e6,
            Describe("b210").GetProperty("receive").GetProperty("sample_rate")[0].GetProperty("maximum").GetDouble()
        );
    }

    private JsonElement Describe(string model)
    {
        using ChildProcess devices = Start(model, "", "devices");
        return devices.Finish().JsonLines()[0];
    }

    private JsonElement Exchange(string model, string plan, string output, params string[] more)
    {
        using ChildProcess receiver = Start(
            model,
            "ppm=20,idle=0.1",
            ["experiment", plan, "--role", "receive", "--rx-gain", "30", "--out", output, .. more]
        );
        receiver.WaitFor("waiting for the transmitter");
        using ChildProcess transmitter = Start(
            model,
            "",
            ["experiment", plan, "--role", "transmit", "--tx-gain", "10", .. more]
        );
        return receiver.Finish().JsonLines()[0];
    }

    private ChildProcess Start(string model, string options, params string[] arguments)
    {
        bool real = StandIns.Drivers.Contains(model);
        string device = real ? $"driver={model}" : VirtualRadio.Device(folder, $"profile={model},{options}");
        return new(
            ChildProcess.RadioPath,
            [.. arguments, "--json", "--device", device],
            folder.Root,
            real ? StandIns.Environment(folder, options) : VirtualRadio.Environment
        );
    }

    private sealed class Station : IDisposable
    {
        private readonly UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));
        private readonly IPEndPoint daemonPort = new(IPAddress.Loopback, Loopback.FreePort());
        private readonly List<string> heard = [];
        private readonly ChildProcess daemon;

        public Station(TempFolder folder, string options)
        {
            string[] radio =
            [
                "--device",
                "driver=hackrf",
                "--frequency",
                "2.412G",
                "--rx-gain",
                "30",
                "--tx-gain",
                "10",
            ];
            string[] packets =
            [
                "--packets-in",
                $"udp://{daemonPort}",
                "--packets-out",
                $"udp://{socket.Client.LocalEndPoint}",
            ];
            daemon = new(
                ChildProcess.RadioPath,
                ["daemon", "--json", "--http", "off", "--transmit", "true", .. radio, .. packets],
                folder.Root,
                StandIns.Environment(folder, $"idle=0.5,{options}")
            );
            daemon.WaitFor("\"ready\"");
        }

        public bool Send(string text) => socket.Send(Encoding.UTF8.GetBytes(text), daemonPort) > 0;

        public List<string> Heard()
        {
            for (IPEndPoint? sender = null; socket.Available > 0; )
            {
                heard.Add(Encoding.UTF8.GetString(socket.Receive(ref sender)));
            }

            return heard;
        }

        public void Dispose()
        {
            daemon.Dispose();
            socket.Dispose();
        }
    }
}
