using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Radio.Native;

/// <summary>Text as C has it: UTF-8 that ends in a zero.</summary>
internal static unsafe class CText
{
    public static string? Read(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    /// <summary>An array that never moves, so its <see cref="Address"/> holds for as long as it is kept.</summary>
    public static byte[] Pin(string text)
    {
        byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    public static byte* Address(byte[] pinned) => (byte*)Unsafe.AsPointer(ref pinned[0]);
}
