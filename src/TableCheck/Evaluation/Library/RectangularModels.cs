using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods that the runtime gives each rectangular array type.</summary>
internal static class RectangularModels
{
    public static Value? Call(Call call)
    {
        if (call.Method.IsConstructor)
            return Create(call);
        if (call[0] is not Sequence { Dimensions: { } lengths } array || call.Count <= lengths.Length)
            return null;
        var index = FlatIndex(call, lengths);
        if (call.Name == "Set")
            call.Sequences.Write(array, index, call[lengths.Length + 1]);
        return call.Name switch
        {
            "Get" => call.Sequences.Read(array, index),
            "Address" => call.Sequences.AddressOf(array, index),
            _ => Library.Call.Done,
        };
    }

    private static Value? Create(Call call)
    {
        var (lengths, total) = (new int[call.Count], 1L);
        for (var i = 0; i < lengths.Length; i++)
        {
            if (call.Int(i) is not (>= 0 and { } length) || (total *= length) > int.MaxValue)
                return null;
            lengths[i] = length;
        }
        return lengths.Length == call.Result.Number ? call.Sequences.NewArray(call.Result.Element, Number.Of((int)total), lengths) : null;
    }

    private static Value FlatIndex(Call call, int[] lengths)
    {
        var flat = 0;
        for (var i = 0; i < lengths.Length; i++)
        {
            if (call.Int(i + 1) is not { } index)
                return Arithmetic.Unfollowed(call[i + 1], call[i + 1]);
            if ((uint)index >= (uint)lengths[i])
                return Number.Of(-1);
            flat = (flat * lengths[i]) + index;
        }
        return Number.Of(flat);
    }
}
