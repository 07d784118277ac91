using System.CommandLine;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Radio.Host.Cli;
using Radio.Host.ShaperStudy;
using Radio.Shaping;
using Radio.Shaping.Arithmetic;

namespace Radio.Host.Commands;

internal sealed class ShaperCommand : RadioCommand
{
    // 2^5120, the most sequences there can be, has 1542 digits.
    private const int LongestIndex = 1600;

    private readonly ShaperFlags flags = new();
    private readonly Option<string> index = new("--index")
    {
        Description = "Print the sequence with this decimal index.",
    };
    private readonly Option<string> amplitudes = new("--amplitudes")
    {
        Description = "Print the index of this sequence, like 1,3,1,3.",
    };
    private readonly Option<string> shape = new("--shape")
    {
        Description = "Shape a text file of bits, a block a line, into amplitudes. - is standard input.",
    };
    private readonly Option<string> deshape = new("--deshape")
    {
        Description = "Deshape a text file of amplitudes, a block a line, into bits. - is standard input.",
    };

    public ShaperCommand()
        : base(
            "shaper",
            "Print the rate, energy, gain and cost of an amplitude shaper, or map bits to amplitudes and back."
        )
    {
        foreach (Option option in (Option[])[.. flags.All, index, amplitudes, shape, deshape])
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop) =>
        Task.Run(() => Run(arguments, terminal), stop).WaitAsync(stop);

    private static int[] Shape(Shaper shaper, BigInteger value)
    {
        if (value.GetBitLength() > shaper.Bits)
        {
            throw new BadInputException(
                $"--index: this shaper carries {shaper.Bits} bits, so its indices end at 2^{shaper.Bits} - 1."
            );
        }

        var limbs = new ulong[Limbs.For(shaper.Bits) + 1];
        value.TryWriteBytes(MemoryMarshal.AsBytes(limbs.AsSpan()), out _, isUnsigned: true);
        var levels = new byte[shaper.Length];
        shaper.Shape(limbs, levels);
        return [.. levels.Select(level => Alphabet.Amplitude(level))];
    }

    private static BigInteger Deshape(Shaper shaper, int[] sequence)
    {
        if (sequence.Length != shaper.Length || sequence.Any(int.IsEvenInteger))
        {
            throw new BadInputException($"--amplitudes: give {shaper.Length} odd numbers, one for each position.");
        }

        var limbs = new ulong[Limbs.For(shaper.Bits)];
        return shaper.TryDeshape([.. sequence.Select(amplitude => (byte)(amplitude / 2))], limbs)
            ? ShaperReport.ToInteger(limbs)
            : throw new BadInputException(
                $"--amplitudes: this sequence, of energy {sequence.Sum(a => a * a)}, "
                    + $"is not among the 2^{shaper.Bits} in use (Emax {shaper.MaxEnergy})."
            );
    }

    private void Run(ParseResult arguments, Terminal terminal)
    {
        (ShaperRequest request, double[]? target) = flags.Read(arguments);
        BigInteger? value = ReadIndex(arguments);
        int[]? sequence = ShaperFlags.Integers(arguments, amplitudes, 1, request.Ask - 1);
        Option<string>[] jobs =
        [
            .. new[] { index, amplitudes, shape, deshape }.Where(job => arguments.GetValue(job) is not null),
        ];
        if (jobs.Length > 1)
        {
            throw new BadInputException($"Give {jobs[0].Name} or {jobs[1].Name}, not both.");
        }

        Shaper shaper = request.Build();
        if (arguments.GetValue(shape) is string bitFile)
        {
            BlockFile.Shape(shaper, bitFile, terminal);
            return;
        }

        if (arguments.GetValue(deshape) is string amplitudeFile)
        {
            BlockFile.Deshape(shaper, amplitudeFile, terminal);
            return;
        }

        value ??= sequence is null ? null : Deshape(shaper, sequence);
        sequence ??= value is null ? null : Shape(shaper, value.Value);
        ShaperReport report = ShaperReport.Of(request, shaper, target) with
        {
            Index = value?.ToString(CultureInfo.InvariantCulture),
            Amplitudes = sequence,
        };
        report.Show(terminal);
    }

    private BigInteger? ReadIndex(ParseResult arguments) =>
        arguments.GetValue(index)?.Trim() switch
        {
            null => null,
            { Length: <= LongestIndex } text
                when BigInteger.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out BigInteger value) =>
                value,
            string text => throw new BadInputException(
                $"--index: '{text}' is not a whole decimal number from 0 to 2^k - 1."
            ),
        };
}
