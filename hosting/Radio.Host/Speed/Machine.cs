using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using System.Text;
using Radio.Vectors;

namespace Radio.Host.Speed;

/// <summary>What a speed was measured on.</summary>
internal sealed record Machine(string Processor, int Cores, string InstructionSet, int VectorBits, string Runtime)
{
    public static Machine Current =>
        new(
            ProcessorName(),
            Environment.ProcessorCount,
            InstructionSetName(),
            (int)Simd.Width,
            RuntimeInformation.FrameworkDescription
        );

    public override string ToString()
    {
        string cores = Cores == 1 ? "1 core" : $"{Cores} cores";
        string width = VectorBits == 0 ? "scalar" : $"{VectorBits}-bit";
        return $"{Processor}, {cores}, {InstructionSet} ({width} kernels), {Runtime}";
    }

    private static string InstructionSetName() =>
        Simd.Width switch
        {
            VectorWidth.Bits512 => "AVX-512",
            VectorWidth.Bits256 => "AVX2",
            VectorWidth.Bits128 => AdvSimd.IsSupported ? "NEON" : "SSE",
            _ => "no SIMD",
        };

    private static string ProcessorName()
    {
        // Three leaves of CPUID spell the name, on every x86-64 processor.
        const int FirstNameLeaf = unchecked((int)0x80000002);
        if (!X86Base.IsSupported)
        {
            return RuntimeInformation.ProcessArchitecture.ToString();
        }

        int[] words =
        [
            .. Enumerable
                .Range(FirstNameLeaf, 3)
                .Select(leaf => X86Base.CpuId(leaf, 0))
                .SelectMany(r => new[] { r.Eax, r.Ebx, r.Ecx, r.Edx }),
        ];
        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(words.AsSpan())).Trim('\0', ' ');
    }
}
