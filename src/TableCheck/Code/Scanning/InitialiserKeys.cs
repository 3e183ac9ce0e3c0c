using TableCheck.Metadata;

namespace TableCheck.Code.Scanning;

/// <summary>The constant keys of the initialisers in one method. Two that are taken for the same only cost an evaluation.</summary>
internal sealed class InitialiserKeys(AssemblyImage image)
{
    private const int UserString = 0x70;

    private HashSet<int>? repeating;
    private HashSet<int>? hashes;

    /// <summary>Whether a key is new to its initialiser, leaving aside case; null if it is no constant.</summary>
    /// <param name="creation">The instruction that made the dictionary.</param>
    /// <param name="key">The key.</param>
    public bool? Add(int creation, in Sketch key)
    {
        if (key.Form is not (Form.Integer or Form.Token))
            return null;
        var isText = key.Form == Form.Token && key.Constant >> 24 == UserString;
        var hash = isText ? Hash(image.StringOf(key.Constant)) : key.Constant;
        return (hashes ??= []).Add(unchecked((hash * 1_000_003) + (creation * 16_777_619)));
    }

    public bool IsFirstRepeat(int creation) => (repeating ??= []).Add(creation);

    public void Clear() => (hashes, repeating) = (null, null);

    // The platform's hash differs from process to process, and what is evaluated must not.
    private static int Hash(string text)
    {
        var hash = 0;
        foreach (var letter in text)
        {
            var upper = letter is >= 'a' and <= 'z' ? letter - ('a' - 'A') : letter < 0x80 ? letter : char.ToUpperInvariant(letter);
            hash = unchecked((hash * 16_777_619) ^ upper);
        }
        return hash;
    }
}
