using System.CommandLine;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Radio.Host.Cli;
using Radio.Input;
using Radio.Shaping;
using Radio.Shaping.Arithmetic;
using Radio.Shaping.Ccdm;

namespace Radio.Host.Commands;

internal sealed class ShaperCommand : RadioCommand
{
    // 2^3072, the most sequences there can be, has 925 digits.
    private const int LongestIndex = 1000;

    private readonly Option<string> ask = new("--ask")
    {
        Description = "Points of the constellation: 4, 8 or 16.",
        DefaultValueFactory = _ => "8",
    };
    private readonly Option<string> length = new("--n")
    {
        Description = "Amplitudes in a sequence, 1 to 1024.",
        Required = true,
    };
    private readonly Option<string> maxEnergy = new("--emax") { Description = "The largest energy of a sequence." };
    private readonly Option<string> bits = new("--bits")
    {
        Description = "Bits in an index; takes the smallest energy that carries them.",
    };
    private readonly Option<string> kind = new("--kind")
    {
        Description = $"One of {string.Join(", ", ShaperRequest.Kinds)}.",
        DefaultValueFactory = _ => "ess",
    };
    private readonly Option<string> mantissa = new("--mantissa")
    {
        Description = "Round counts down to this many bits, 2 to 32 (ess, laroia, shell).",
    };
    private readonly Option<string> composition = new("--composition")
    {
        Description = "For ccdm: how often each amplitude occurs, like 37,30,19,10.",
    };
    private readonly Option<string> index = new("--index")
    {
        Description = "Print the sequence with this decimal index.",
    };
    private readonly Option<string> amplitudes = new("--amplitudes")
    {
        Description = "Print the index of this sequence, like 1,3,1,3.",
    };

    public ShaperCommand()
        : base(
            "shaper",
            "Print the rate, energy, gain and cost of an amplitude shaper, and map an index to its sequence or back."
        )
    {
        foreach (
            Option option in new[] { ask, length, maxEnergy, bits, kind, mantissa, composition, index, amplitudes }
        )
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop) =>
        Task.Run(() => Run(arguments, terminal), stop).WaitAsync(stop);

    private static int? Integer(ParseResult arguments, Option<string> option, int min, int max) =>
        arguments.GetValue(option) is string text ? (int)Quantity.ParseInteger(text, option.Name, min, max) : null;

    private static int[]? Integers(ParseResult arguments, Option<string> option, int min, int max) =>
        arguments
            .GetValue(option)
            ?.Split([',', ' ', ':', '{', '}', '[', ']', '(', ')'], StringSplitOptions.RemoveEmptyEntries)
            .Select(item => (int)Quantity.ParseInteger(item, option.Name, min, max))
            .ToArray();

    private static BigInteger ToInteger(ReadOnlySpan<ulong> limbs) =>
        new(MemoryMarshal.AsBytes(limbs), isUnsigned: true);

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
            ? ToInteger(limbs)
            : throw new BadInputException(
                $"--amplitudes: this sequence, of energy {sequence.Sum(a => a * a)}, "
                    + $"is not among the 2^{shaper.Bits} in use (Emax {shaper.MaxEnergy})."
            );
    }

    private static string Pmf(IEnumerable<double> pmf) => string.Join(" ", pmf.Select(p => $"{p:F4}"));

    private static IEnumerable<string[]> Rows(Report report)
    {
        yield return ["Bits k", $"{report.K}", ""];
        yield return ["Maximum energy", $"{report.Emax}", ""];
        yield return
        [
            "Sequences",
            report.Sequences.Length <= 20 ? report.Sequences : $"2^{report.Rate * report.N:F3}",
            $"2^{report.K}",
        ];
        yield return ["Rate, bit/amplitude", $"{report.Rate:F4}", $"{(double)report.K / report.N:F4}"];
        yield return ["Pmf of 1, 3, ...", Pmf(report.Pmf), Pmf(report.PmfInUse)];
        yield return ["Average energy", $"{report.AverageEnergy:F3}", $"{report.EnergyInUse:F3}"];
        yield return ["Shaping gain, dB", $"{report.GainDb:F3}", $"{report.GainInUseDb:F3}"];
        yield return ["Rate loss, bit/amplitude", $"{report.RateLoss:F4}", ""];
        if (report.Composition is not null)
        {
            yield return ["Composition", string.Join(",", report.Composition), ""];
        }

        if (report.StorageBits is long storage)
        {
            yield return ["Storage bound", $"{storage} bits ({storage / 8000.0:F1} kB)", ""];
            yield return ["Bit operations a dimension", $"{report.BitOperations}", ""];
        }

        yield return ["Tables in this program", $"{report.MemoryBytes / 1000.0:F1} kB", ""];
    }

    private void Run(ParseResult arguments, Terminal terminal)
    {
        ShaperRequest request = ReadRequest(arguments);
        BigInteger? value = ReadIndex(arguments);
        int[]? sequence = Integers(arguments, amplitudes, 1, request.Ask - 1);
        if (value is not null && sequence is not null)
        {
            throw new BadInputException("Give --index or --amplitudes, not both.");
        }

        Shaper shaper = request.Build();
        value ??= sequence is null ? null : Deshape(shaper, sequence);
        sequence ??= value is null ? null : Shape(shaper, value.Value);
        var figures = new ShaperFigures(shaper);
        ShaperComplexity? complexity = figures.Complexity(request.Algorithm, request.Mantissa);
        var report = new Report(
            request.Kind,
            shaper.Ask,
            shaper.Length,
            shaper.Bits,
            shaper.MaxEnergy,
            $"{ToInteger(shaper.Count)}",
            figures.Rate,
            figures.AverageEnergy,
            shaper.EnergyInUse,
            figures.GainDb,
            figures.GainInUseDb,
            figures.RateLoss,
            figures.Pmf,
            shaper.Pmf,
            complexity?.StorageBits,
            complexity?.BitOperations,
            shaper.Bytes,
            (shaper as CcdmShaper)?.Composition,
            value?.ToString(CultureInfo.InvariantCulture),
            sequence
        );

        terminal.WriteJson(report);
        terminal.WriteTable(
            [$"{request.Kind}, {shaper.Ask}-ASK, N = {shaper.Length}", "Whole code", "Sequences in use"],
            Rows(report)
        );
        if (sequence is not null)
        {
            terminal.WriteLine($"index       {report.Index}");
            terminal.WriteLine($"amplitudes  {string.Join(",", sequence)}");
        }
    }

    private ShaperRequest ReadRequest(ParseResult arguments)
    {
        string name = KnownNames.Resolve(arguments.GetRequiredValue(kind), ShaperRequest.Kinds, "shaper");
        var request = new ShaperRequest(
            name,
            Integer(arguments, ask, 4, 16)!.Value,
            Integer(arguments, length, 1, ShaperLimits.MaxLength)!.Value
        )
        {
            Bits = Integer(arguments, bits, 0, int.MaxValue),
            MaxEnergy = Integer(arguments, maxEnergy, 0, int.MaxValue),
            Mantissa = Integer(arguments, mantissa, ShaperLimits.MinMantissa, ShaperLimits.MaxMantissa) ?? 0,
            Composition = Integers(arguments, composition, 0, ShaperLimits.MaxLength),
        };
        return request switch
        {
            { Bits: not null, MaxEnergy: not null } => throw new BadInputException("Give --emax or --bits, not both."),
            { Composition: not null, MaxEnergy: not null } => throw new BadInputException(
                "A composition fixes the energy, so leave out --emax."
            ),
            { Bits: null, MaxEnergy: null, Composition: null } => throw new BadInputException(
                "Give the size of the shaper, as --emax or --bits."
            ),
            _ => request,
        };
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

    // Counts and indices are strings, because JSON readers round large numbers.
    private sealed record Report(
        string Kind,
        int Ask,
        int N,
        int K,
        int Emax,
        string Sequences,
        double Rate,
        double AverageEnergy,
        double EnergyInUse,
        double GainDb,
        double GainInUseDb,
        double RateLoss,
        IReadOnlyList<double> Pmf,
        IReadOnlyList<double> PmfInUse,
        long? StorageBits,
        long? BitOperations,
        long MemoryBytes,
        IReadOnlyList<int>? Composition,
        string? Index,
        int[]? Amplitudes
    );
}
