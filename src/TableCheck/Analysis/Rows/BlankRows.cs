using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.IL;

namespace TableCheck.Analysis.Rows;

/// <summary>The rows of an array in which nothing was stored.</summary>
internal static class BlankRows
{
    /// <summary>
    /// Whether a blank row is a zero that the user wrote. IL cannot tell, since compilers leave out stores of zero into a new array.
    /// Null if there is no source to ask.
    /// </summary>
    public static bool? IsWrittenOut(TableView view, Site? origin)
    {
        var flow = origin is null ? null : view.Queries.Code.FlowOf(origin.Method);
        if (origin is null || flow!.Code[origin.At].IsCall)
            return false;
        var isFilledAtOnce = Array.Exists(flow.Uses(origin.At), use => use.Position == 0 && StoresRow(flow.Code, use.At));
        if (view.Queries.Source.CreationAt(new(origin.Method, origin.At), view.Member) is { } creation)
            return !creation.HasBareArray || (creation.HasRows && isFilledAtOnce);
        return isFilledAtOnce ? null : false;
    }

    private static bool StoresRow(MethodCode code, int at) =>
        code[at].StoresElement || code[at].Op == ILOpCode.Ldelema || (code[at].IsCall && code.MethodAt(at).Name is "Set" or "Address");
}
