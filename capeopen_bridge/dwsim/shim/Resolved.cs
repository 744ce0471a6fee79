using System.Xml.Linq;

namespace CapeOpenBridge.Dwsim
{
    /// <summary>The package file last in use, with digests of what it was made from. A saved flowsheet holds it.</summary>
    internal sealed class Resolved
    {
        /// <summary>The fingerprint of the compounds.</summary>
        public string For;
        /// <summary>The digest of all else in the request. Null if release 1.0.0 saved the flowsheet.</summary>
        public string Inputs;
        /// <summary>Null until something is calculated after loading. Its file is written only when it is saved.</summary>
        public Fluid Fluid;
        string text;

        Resolved() { }

        /// <summary>What is to be made for this request, which must not yet hold a package file.</summary>
        public Resolved(Compounds compounds, XElement request)
        {
            For = compounds.Fingerprint();
            Inputs = Compounds.Digest(request.ToString());
        }

        public string Text => text ?? Fluid.Text;

        public static Resolved Load(XElement saved)
        {
            XElement element = saved.Element("resolved");
            if (string.IsNullOrEmpty((string)element)) return null;
            return new Resolved { For = (string)element.Attribute("for"), Inputs = (string)element.Attribute("inputs"), text = element.Value };
        }

        public static XElement Save(Resolved resolved)
        {
            return new XElement("resolved", new XAttribute("for", resolved?.For ?? ""),
                resolved?.Inputs == null ? null : new XAttribute("inputs", resolved.Inputs), resolved?.Text ?? "");
        }
    }
}
