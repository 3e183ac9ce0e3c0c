using BenchmarkDotNet.Attributes;
using TableCheck.Metadata;
using TableCheck.Prefilter;

namespace TableCheck.Benchmarks;

/// <summary>The engine's hot paths in a warm process.</summary>
[MemoryDiagnoser]
public class HotPaths
{
    private readonly Compiled library = new(
        string.Concat(
            Enumerable.Range(0, 100).Select(number => Library.File(number).Replace("using TableCheck;", "", StringComparison.Ordinal))
        )
    );
    private readonly Compiled loop = new(
        """
        static class T
        {
            [TableLength(256)] static readonly uint[] Crc = Make();
            static uint[] Make()
            {
                var rows = new uint[256];
                for (var n = 0u; n < 256; n++)
                {
                    var c = n;
                    for (var bit = 0; bit < 8; bit++)
                        c = (c & 1) != 0 ? 0xEDB88320 ^ (c >> 1) : c >> 1;
                    rows[n] = c;
                }
                return rows;
            }
        }
        """
    );

    [Benchmark(Description = "Scan the IL of 10,000 lines")]
    public object Scan()
    {
        using var image = AssemblyImage.Read(new MemoryStream(library.Bytes), library.AssemblyPath, Compiled.ReferencesWith());
        return new AssemblyScan(new(image, CancellationToken.None));
    }

    [Benchmark(Description = "Check 10,000 lines")]
    public object Check() => library.Check();

    [Benchmark(Description = "Evaluate a CRC table")]
    public object Evaluate() => loop.Check();
}
