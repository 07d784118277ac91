using Radio.Coding;

namespace Radio.Phy.Formats;

/// <summary>The keys of a pas mode string.</summary>
internal static class PasKeys
{
    public static ModeKey[] For(IEnumerable<Layout> layouts, IEnumerable<int> bitsPerSubcarrier) =>
        [
            LayoutKey(layouts),
            HeLayout.GuardKey,
            QamKey(bitsPerSubcarrier),
            ModeKey.Code,
            CodeLengthKey(),
            ModeKey.CodeRate,
            .. ShapingKeys.Common,
            ShapingKeys.ShapedBits,
            ShapingKeys.Composition,
            ShapingKeys.Weights,
        ];

    private static ModeKey LayoutKey(IEnumerable<Layout> layouts) =>
        ModeKey.Choice(
            "layout",
            [.. layouts.Select(layout => (layout.Name, layout))],
            spec => spec.Layout,
            (spec, layout) => spec with { Layout = layout }
        );

    private static ModeKey QamKey(IEnumerable<int> bitsPerSubcarrier) =>
        ModeKey.Choice(
            "qam",
            [.. bitsPerSubcarrier.Select(bits => ($"{1 << bits}", bits))],
            spec => spec.BitsPerSubcarrier,
            (spec, bits) => spec with { BitsPerSubcarrier = bits }
        );

    // A mode without LDPC reads as having the default, so that neither writes the key.
    private static ModeKey CodeLengthKey() =>
        ModeKey.Choice(
            "code-length",
            [.. LdpcCode.Lengths.ToArray().Select(length => ($"{length}", length))],
            spec => Math.Max(spec.CodeLength, PasFormat.DefaultCodeLength),
            (spec, length) => spec with { CodeLength = length }
        );
}
