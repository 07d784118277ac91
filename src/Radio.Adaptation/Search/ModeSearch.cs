using Radio.Adaptation.Forecast;
using Radio.Coding;
using Radio.Pas;
using Radio.Pas.Loading;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Adaptation.Search;

/// <summary>
/// Finds the mode of an arm with the most expected goodput on a given channel. Each family is first placed roughly at
/// each code rate; those near the best are then tried at exactly the rates that fill whole symbols. For one thread.
/// </summary>
internal sealed class ModeSearch
{
    // The best mode's chance is near this, since a loss costs a whole frame and a step in rate under a percent.
    private const double RoughChance = 0.97;

    // Choosing its exact rate betters a family by less than this share, and one symbol.
    private const double Refinement = 0.01;

    // Under this chance the forecast cannot tell modes apart, and the most robust is sent.
    private const double Hopeless = 0.02;

    private readonly ModeSpec like;
    private readonly (ModeFamily Family, CodeRate Rate)[] options;
    private readonly (ModeFamily Family, CodeRate Rate)[] sturdyFirst;
    private readonly ModeFamily[] families;
    private readonly LoadedFamily? loaded;
    private readonly int mostSymbols;
    private readonly double headerSymbols;
    private readonly List<Candidate> rough = [];
    private int dataBits;
    private double uncertaintyDb;

    /// <summary>The layout and code length are those of the adaptive mode <paramref name="like"/>.</summary>
    public ModeSearch(AdaptiveArm arm, Mode like)
    {
        this.like = like.Spec;
        FrameGeometry empty = FrameGeometry.Of(new FieldHeader(like, Length: 0, Symbols: 0, ScramblerState: 1));
        (mostSymbols, headerSymbols) = (FieldSizes.MaxSymbols(like), (double)empty.Length / empty.SymbolLength);
        var flat = new Dictionary<(int, int), FlatFamily>();
        ModeFamily Flat(int bits, int shapedBits) =>
            flat.TryGetValue((bits, shapedBits), out FlatFamily? known)
                ? known
                : flat[(bits, shapedBits)] = new(bits, shapedBits);

        loaded = arm.Ladder is null ? null : new(arm.Ladder, like.DataSubcarriers);
        options =
        [
            // The likeliest come first, so that they rule out the slower ones untried.
            .. from rate in Enum.GetValues<CodeRate>().Reverse()
            where loaded is not null
            select ((ModeFamily)loaded!, rate),
            .. from pair in arm.Pairs.Reverse()
            where arm.Shapes && ShapedBits(pair.Bits, pair.Rate) > 0
            select (Flat(pair.Bits, ShapedBits(pair.Bits, pair.Rate)), pair.Rate),
            .. arm.Pairs.Reverse().Select(pair => (Flat(pair.Bits, 0), pair.Rate)),
        ];
        sturdyFirst = [.. arm.Pairs.Select(pair => (Flat(pair.Bits, 0), pair.Rate))];
        families = [.. options.Select(option => option.Family).Distinct()];
    }

    /// <param name="snrDb">Expected on each subcarrier.</param>
    /// <param name="uncertaintyDb">The standard deviation of their common error.</param>
    /// <param name="dataBits">What the frame must hold.</param>
    /// <param name="map">The one that the receiver holds, if any.</param>
    public Candidate Best(float[] snrDb, double uncertaintyDb, int dataBits, ToneProfile? map)
    {
        (this.uncertaintyDb, this.dataBits) = (uncertaintyDb, dataBits);
        loaded?.Map = map;
        foreach (ModeFamily family in families)
        {
            family.Meet(snrDb);
        }

        Candidate best = default;
        double leading = 0;
        rough.Clear();
        foreach ((ModeFamily family, CodeRate rate) in options)
        {
            (int lowest, int highest) = family.Knobs;
            if (lowest <= highest && MayRival(1 / (headerSymbols + Symbols(family, rate, highest)), leading))
            {
                Candidate placed = Place(family, rate);
                leading = Math.Max(leading, placed.Goodput);
                rough.Add(placed);
            }
        }

        foreach (Candidate finalist in rough)
        {
            if (finalist.Goodput > 0 && MayRival(finalist.Goodput, leading))
            {
                best = Better(best, FillSymbols(finalist));
            }
        }

        return best.Chance < Hopeless ? Sturdiest() : best;
    }

    public ModeSpec SpecOf(in Candidate candidate) =>
        candidate.Family!.Apply(like with { CodeRate = candidate.Rate }, candidate.Knob);

    // More shaped bits are always better, as long as the parity fits in the rest.
    private static int ShapedBits(int bits, CodeRate rate) =>
        Math.Min(Math.Min(ToneClass.MostShapedBits, bits / 2 - 1), bits / 2 * rate.Numerator() / rate.Denominator());

    private static Candidate Better(in Candidate a, in Candidate b) => b.Goodput > a.Goodput ? b : a;

    private static bool MayRival(double goodput, double leading) => 1 / goodput <= (1 + Refinement) / leading + 1;

    private Candidate Sturdiest() =>
        sturdyFirst
            .Select(option => Exactly(option.Family, option.Rate, 0))
            .First(candidate => candidate.Family is not null);

    private double Symbols(ModeFamily family, CodeRate rate, int knob) =>
        dataBits / LoadSize.DataBitsOfSymbol(family.Groups(knob), rate);

    private Candidate Place(ModeFamily family, CodeRate rate)
    {
        (int low, int high) = family.Knobs;
        if (
            family is FlatFamily
            && Roughly(family, rate, low) is var slowest
            && (low == high || slowest.Chance < RoughChance)
        )
        {
            // A uniform mode has no other rate, so it may be the best even at a lower chance.
            return low == high ? slowest : default;
        }

        while (high - low > family.Resolution)
        {
            int middle = (low + high) / 2;
            Candidate tried = Roughly(family, rate, middle);
            (low, high) = tried.Family is null || tried.Chance >= RoughChance ? (middle, high) : (low, middle);
        }

        return Roughly(family, rate, low);
    }

    // As if a frame could end within a symbol.
    private Candidate Roughly(ModeFamily family, CodeRate rate, int knob)
    {
        ReadOnlySpan<ToneGroup> groups = family.Groups(knob);
        double symbols = Symbols(family, rate, knob);
        if (symbols > mostSymbols)
        {
            return default;
        }

        (int coded, int shaped) = (0, 0);
        foreach ((ToneClass kind, int tones) in groups)
        {
            coded += tones * kind.Bits;
            shaped += tones * kind.Dimensions * kind.ShapedBits;
        }

        LdpcFraming framing = LdpcFraming.ForPas(
            (int)Math.Ceiling(Math.Max(symbols, 1) * coded),
            1,
            like.CodeLength,
            rate
        );
        return Judge(new(family, rate, knob, symbols), new(family.ExposureAt(knob), framing, (double)shaped / coded));
    }

    private Candidate Exactly(ModeFamily family, CodeRate rate, int knob) =>
        LoadSize.Holding(dataBits, family.Groups(knob), like.CodeLength, rate, mostSymbols) is LoadSize size
            ? Judge(
                new(family, rate, knob, size.Symbols),
                new(family.ExposureAt(knob), size.Framing, (double)size.ShapedBits / size.CodedBits)
            )
            : default;

    private Candidate Judge(in Candidate candidate, in DeliveryForecast forecast)
    {
        double chance = forecast.Chance(uncertaintyDb);
        return candidate with
        {
            Forecast = forecast,
            Chance = chance,
            Goodput = chance / (headerSymbols + candidate.Symbols),
        };
    }

    private Candidate FillSymbols(in Candidate start)
    {
        int first = (int)Math.Ceiling(start.Symbols);
        Candidate best = Filling(start, first);
        foreach (int direction in (ReadOnlySpan<int>)[-1, 1])
        {
            // In a long frame one symbol changes little, so the steps are of about half a percent.
            int step = direction * (1 + first / 200);
            for (int symbols = first + step; symbols >= 1 && symbols <= mostSymbols; symbols += step)
            {
                Candidate next = Filling(start, symbols);
                if (next.Goodput <= best.Goodput)
                {
                    break;
                }

                best = next;
            }
        }

        return best;
    }

    // The lowest rate of the family at which so many symbols hold the data.
    private Candidate Filling(in Candidate start, int symbols)
    {
        ModeFamily family = start.Family!;
        (int low, int high) = family.Knobs;
        while (low < high)
        {
            int middle = (low + high) / 2;
            bool fits = new LoadSize(family.Groups(middle), symbols, like.CodeLength, start.Rate).DataBits >= dataBits;
            (low, high) = fits ? (low, middle) : (middle + 1, high);
        }

        return Exactly(family, start.Rate, low);
    }
}

/// <summary>One mode for one frame. The default stands for none.</summary>
internal readonly record struct Candidate(ModeFamily? Family, CodeRate Rate, int Knob, double Symbols)
{
    public DeliveryForecast Forecast { get; init; }

    public double Chance { get; init; }

    /// <summary>Frames delivered in the time of one symbol.</summary>
    public double Goodput { get; init; }
}
