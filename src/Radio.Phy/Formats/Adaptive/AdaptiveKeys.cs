using System.Globalization;
using Radio.Coding;
using Radio.Input;
using Radio.Pas.Loading;

namespace Radio.Phy.Formats;

/// <summary>The keys of an adaptive frame's mode string.</summary>
internal static class AdaptiveKeys
{
    public static ModeKey[] All =>
        [
            .. PasFormat.Instance.Keys.Where(key => key.Name is "layout" or "gi" or "qam"),
            ModeKey.Choice(
                "code-length",
                [.. LdpcCode.Lengths.ToArray().Select(length => ($"{length}", length))],
                spec => spec.CodeLength,
                (spec, length) => spec with { CodeLength = length }
            ),
            ModeKey.CodeRate,
            Number(
                "shaped-bits",
                ToneClass.MostShapedBits,
                load => load.ShapedBits,
                (load, bits) => load with { ShapedBits = bits }
            ),
            Number(
                "k",
                ToneClass.MostShapedBits * ToneClass.BlockLength - 1,
                load => load.BlockBits,
                (load, bits) => load with { BlockBits = bits }
            ),
            ModeKey.Choice(
                "ladder",
                [.. Ladder.All.Select(ladder => (ladder.Name, (Ladder?)ladder))],
                spec => spec.Load!.Ladder,
                (spec, ladder) => spec with { Load = spec.Load! with { Ladder = ladder } }
            ),
            Number("level", Ladder.HighestLevel, load => load.Level, (load, level) => load with { Level = level }),
            Map("map", load => load.Map, (load, map) => load with { Map = map }),
            Map("announce", load => load.Announced, (load, map) => load with { Announced = map }),
        ];

    private static ModeKey Number(string name, int most, Func<LoadSpec, int> get, Func<LoadSpec, int, LoadSpec> set) =>
        new(
            name,
            (spec, typed) =>
                spec with
                {
                    Load = set(spec.Load!, (int)Quantity.ParseInteger(typed, $"Mode key {name}", 0, most)),
                },
            spec => get(spec.Load!).ToString(CultureInfo.InvariantCulture)
        );

    private static ModeKey Map(string name, Func<LoadSpec, ToneProfile?> get, Func<LoadSpec, ToneProfile, LoadSpec> set)
    {
        ToneProfile Parse(string typed) =>
            ToneProfile.Parse(typed)
            ?? throw new BadInputException($"Mode key {name}: give a digit from 0 to 9 or a to z for each subcarrier.");
        return new(
            name,
            (spec, typed) => spec with { Load = set(spec.Load!, Parse(typed)) },
            spec => get(spec.Load!)?.Text
        );
    }
}
