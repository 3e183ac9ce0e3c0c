using TableCheck.Baselines;

namespace TableCheck.Harness;

/// <summary>The baseline that <c>accept</c> would write for a snippet.</summary>
internal static class Recorded
{
    public static string TextOf(Compiled compiled)
    {
        List<RecordedEnum> enums = [];
        Checker.Check(
            compiled.Request() with
            {
                Afterwards = assembly =>
                    enums.AddRange(
                        UsedEnum
                            .In(assembly.Queries.Code.Image, _ => true)
                            .Select(used =>
                                assembly.Queries.Stored.Find(numbers => numbers.Enum == used.Info)?.Accepted() ?? used.AsRecord()
                            )
                    ),
            },
            CancellationToken.None
        );
        return BaselineWriter.TextOf(new(enums, []));
    }

    public static Baseline Read(string text) => new BaselineReader(Baseline.FileName, text).Read();
}
