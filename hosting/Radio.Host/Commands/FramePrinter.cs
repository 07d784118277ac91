using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Radio.Files;
using Radio.Phy;

namespace Radio.Host.Commands;

/// <summary>
/// Writes a line for each frame to standard output. It works in bytes, as the console's writer would be slower than the
/// receiver.
/// </summary>
internal sealed class FramePrinter : IDisposable
{
    private const int ShownBytes = 16;
    private const string Heading =
        "      sample  bytes  FCS  SNR dB  EVM dB  CFO kHz  SFO ppm  level dB  first bytes                       mode\n";

    private readonly Stream output = UserFiles.OpenStandardOutput();
    private readonly ArrayBufferWriter<byte> lines = new();
    private readonly Utf8JsonWriter? json;
    private byte[] hex = [];
    private bool headed;

    public FramePrinter(bool asJson) => json = asJson ? new(lines) : null;

    /// <summary>The frequency and the time, in nanoseconds since 1970, are null where they are unknown.</summary>
    public void Print(ReceivedFrame frame, double? frequency, long? timeNs)
    {
        if (json is null)
        {
            PrintText(frame);
        }
        else
        {
            PrintJson(json, frame, frequency, timeNs);
        }
    }

    public void Flush()
    {
        if (lines.WrittenCount > 0)
        {
            output.Write(lines.WrittenSpan);
            lines.ResetWrittenCount();
        }
    }

    public void Dispose()
    {
        json?.Dispose();
        output.Dispose();
    }

    // JSON has no infinity or NaN.
    private static void WriteMeasurement(Utf8JsonWriter json, string name, double value, int decimals)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, Math.Round(value, decimals) + 0.0);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private static void WriteResponse(Utf8JsonWriter json, ReadOnlySpan<Iq> gains)
    {
        json.WriteStartArray("channel_response");
        foreach (Iq gain in gains)
        {
            json.WriteStartArray();
            json.WriteNumberValue(float.IsFinite(gain.I) ? gain.I : 0);
            json.WriteNumberValue(float.IsFinite(gain.Q) ? gain.Q : 0);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private void PrintText(ReceivedFrame frame)
    {
        string start = Convert.ToHexStringLower(frame.Psdu.Span[..Math.Min(frame.Psdu.Length, ShownBytes)]);
        string fcs = frame.FcsOk ? "ok " : "bad";
        string place =
            frame.OffsetHz == 0 ? "" : FormattableString.Invariant($" at {frame.OffsetHz / 1e6:+0.###;-0.###} MHz");
        string line = string.Create(
            CultureInfo.InvariantCulture,
            $"{frame.Sample, 12}  {frame.Psdu.Length, 5}  {fcs}  {frame.SnrDb, 6:0.0}  {frame.EvmDb, 6:0.0}  "
                + $"{frame.CfoHz / 1e3, 7:0.0;-0.0;0.0}  {frame.SamplingOffsetPpm, 7:0.0;-0.0;0.0}  "
                + $"{frame.LevelDb, 8:0.0;-0.0;0.0}  {start, -2 * ShownBytes}  {frame.Mode}{place}\n"
        );
        Encoding.UTF8.GetBytes(headed ? line : Heading + line, lines);
        headed = true;
    }

    private void PrintJson(Utf8JsonWriter json, ReceivedFrame frame, double? frequency, long? timeNs)
    {
        json.WriteStartObject();
        json.WriteNumber("sample", frame.Sample);
        json.WriteString("mode", frame.Mode.ToString());
        json.WriteString("psdu", ToHex(frame.Psdu.Span));
        json.WriteBoolean("fcs_ok", frame.FcsOk);
        WriteMeasurement(json, "snr_db", frame.SnrDb, 2);
        WriteMeasurement(json, "cfo_hz", frame.CfoHz, 1);
        WriteMeasurement(json, "evm_db", frame.EvmDb, 2);
        WriteMeasurement(json, "sfo_ppm", frame.SamplingOffsetPpm, 2);
        WriteMeasurement(json, "level_db", frame.LevelDb, 2);
        json.WriteNumber("sample_count", frame.SampleCount);
        json.WriteBoolean("aggregated", frame.Aggregated);
        WriteMeasurement(json, "offset_hz", frame.OffsetHz, 1);
        if (frequency is double hertz)
        {
            WriteMeasurement(json, "frequency_hz", hertz, 0);
        }

        if (timeNs is long nanoseconds)
        {
            json.WriteString("time", DateTime.UnixEpoch.AddTicks(nanoseconds / TimeSpan.NanosecondsPerTick));
        }

        if (frame.Mode.IsCompatible)
        {
            json.WriteString("on_air_psdu", ToHex(frame.OnAirPsdu.Span));
        }

        if (!frame.ChannelResponse.IsEmpty)
        {
            WriteResponse(json, frame.ChannelResponse.Span);
        }

        json.WriteEndObject();
        json.Flush();
        json.Reset();
        lines.Write("\n"u8);
    }

    private ReadOnlySpan<byte> ToHex(ReadOnlySpan<byte> bytes)
    {
        hex = hex.Length < 2 * bytes.Length ? new byte[2 * bytes.Length] : hex;
        Convert.TryToHexStringLower(bytes, hex, out int length);
        return hex.AsSpan(0, length);
    }
}
