using BenchmarkDotNet.Attributes;

namespace Radio.Benchmarks;

/// <summary>The entries of the catalogue that are filed under the name of the deriving class.</summary>
[MemoryDiagnoser]
public abstract class Suite
{
    private Action run = () => { };

    public IEnumerable<string> Cases =>
        Catalogue.Entries.Where(entry => entry.Suite == Name).Select(entry => entry.Name);

    [ParamsSource(nameof(Cases))]
    public string Case { get; set; } = "";

    // BenchmarkDotNet derives a class of its own from each suite.
    protected abstract string Name { get; }

    [GlobalSetup]
    public void Prepare() => run = Catalogue.Find(Name, Case).Prepare().Run;

    [Benchmark]
    public void Run() => run();
}

public class Receive : Suite
{
    protected override string Name => nameof(Receive);
}

public class Transmit : Suite
{
    protected override string Name => nameof(Transmit);
}

public class Viterbi : Suite
{
    protected override string Name => nameof(Viterbi);
}

public class Ldpc : Suite
{
    protected override string Name => nameof(Ldpc);
}

public class Shaper : Suite
{
    protected override string Name => nameof(Shaper);
}

public class Simulate : Suite
{
    protected override string Name => nameof(Simulate);
}
