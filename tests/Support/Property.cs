using CsCheck;

namespace Radio.Tests.Support;

internal static class Property
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first case, so each gets a seed of its own.</summary>
    public static void ForSeededCases<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        for (uint number = 0; number < count; number++)
        {
            cases.Sample(assert, seed: new PCG(stream: 1, seed: number).ToString(), iter: 1, threads: 1);
        }
    }
}
