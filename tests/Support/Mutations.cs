namespace Radio.Tests.Support;

internal static class Mutations
{
    /// <summary>Seeded damage to a sound input: changed, inserted, repeated and removed bytes, and a lost tail.</summary>
    public static IEnumerable<byte[]> Of(byte[] original, int count)
    {
        byte[] telling = [0, 1, 7, 9, 0x7F, 0x80, 0xFF, (byte)'"', (byte)'-', (byte)'9', (byte)'\\', (byte)'['];
        for (int trial = 0; trial < count; trial++)
        {
            var random = new SeededRandom(original.Length, trial);
            List<byte> bytes = [.. original];
            for (int edits = 1 + random.Next(3); edits > 0 && bytes.Count > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                byte value = random.Next(2) == 0 ? telling[random.Next(telling.Length)] : (byte)random.Next(256);
                switch (random.Next(10))
                {
                    case 0:
                        bytes.RemoveRange(at, bytes.Count - at);
                        break;
                    case 1:
                        bytes.RemoveAt(at);
                        break;
                    case 2:
                        bytes.Insert(at, value);
                        break;
                    case 3:
                        bytes.InsertRange(at, bytes.GetRange(at, Math.Min(20, bytes.Count - at)));
                        break;
                    default:
                        bytes[at] = value;
                        break;
                }
            }

            yield return [.. bytes];
        }
    }

    /// <summary>Asserts that every mutation is either read or refused in the parser's own way, and that both happen.</summary>
    public static void AssertOnlyRefusals<TRefusal>(byte[] original, int count, Action<byte[]> parse)
        where TRefusal : Exception
    {
        int refused = 0;
        foreach (byte[] bytes in Of(original, count))
        {
            Exception? error = Record.Exception(() => parse(bytes));
            Assert.True(error is null or TRefusal, $"{Convert.ToHexString(bytes)}\n{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, count - 1);
    }
}
