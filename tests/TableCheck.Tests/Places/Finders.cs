using TableCheck.Reporting;

namespace TableCheck.Tests.Places;

/// <summary>All the reasons why the places in IL may differ from those in the source.</summary>
public enum InIL
{
    /// <summary>Both finders must find fault with the same members.</summary>
    Same,

    /// <summary>The compiler drops a case that does what the default does.</summary>
    DroppedCase,

    /// <summary>A member that is cast to a number, or named by <c>nameof</c>, is only that number or text.</summary>
    NumberOrName,

    /// <summary>Constant flags are folded into one number.</summary>
    FoldedFlags,

    /// <summary>A short switch is compiled as a chain of tests is.</summary>
    FormOfSwitch,

    /// <summary>A value that is computed, or read from a static field, is not always known for what it is.</summary>
    ComputedValue,

    /// <summary>Pragmas and <c>[SuppressMessage]</c> are not compiled.</summary>
    Suppression,
}

/// <summary>The two ways in which places are found: in what Roslyn binds, and in IL.</summary>
internal static class Finders
{
    public static CheckRequest WithoutRoslyn(CheckRequest request) =>
        request with
        {
            Source = request.Source with { LoadRoslyn = () => "The test leaves it out." },
        };

    /// <summary>The source must give the marked findings, and IL must agree unless there is a reason why not.</summary>
    public static void Compare(string marked, Func<CheckRequest> request, InIL difference, string context)
    {
        var fromSource = Compiled.Check(request());
        Snippet.Compare(marked, fromSource.Diagnostics, context);
        if (difference == InIL.Same)
            Assert.AreEqual(Faulted(fromSource), Faulted(Compiled.Check(WithoutRoslyn(request()))), $"{context}, from IL");
    }

    private static string Faulted(Report report)
    {
        var aboutPlaces = report.Diagnostics.Select(found => found.Finding).Where(finding => finding.Code is "TBL004" or "TBL013");
        return string.Join(", ", aboutPlaces.Select(finding => $"{finding.Code} in {finding.Member}").Order(StringComparer.Ordinal));
    }
}
