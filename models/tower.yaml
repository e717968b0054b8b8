# A 90 m lattice tower of 60 panels and 1,020 bars.
dimension: 3
materials:
  steel: {E: 2.1e11, density: 7850, poisson: 0.3}
sections:
  leg: {A: 0.006}
  brace: {A: 0.0007}
nodes:
  1: [-4.5, -3.6, 0.0]
  2: [4.5, -3.6, 0.0]
  3: [4.5, 3.6, 0.0]
  4: [-4.5, 3.6, 0.0]
  5: [-4.4375, -3.55, 1.5]
  6: [4.4375, -3.55, 1.5]
  7: [4.4375, 3.55, 1.5]
  8: [-4.4375, 3.55, 1.5]
  9: [-4.375, -3.5, 3.0]
  10: [4.375, -3.5, 3.0]
  11: [4.375, 3.5, 3.0]
  12: [-4.375, 3.5, 3.0]
  13: [-4.3125, -3.45, 4.5]
  14: [4.3125, -3.45, 4.5]
  15: [4.3125, 3.45, 4.5]
  16: [-4.3125, 3.45, 4.5]
  17: [-4.25, -3.4, 6.0]
  18: [4.25, -3.4, 6.0]
  19: [4.25, 3.4, 6.0]
  20: [-4.25, 3.4, 6.0]
  21: [-4.1875, -3.35, 7.5]
  22: [4.1875, -3.35, 7.5]
  23: [4.1875, 3.35, 7.5]
  24: [-4.1875, 3.35, 7.5]
  25: [-4.125, -3.3, 9.0]
  26: [4.125, -3.3, 9.0]
  27: [4.125, 3.3, 9.0]
  28: [-4.125, 3.3, 9.0]
  29: [-4.0625, -3.25, 10.5]
  30: [4.0625, -3.25, 10.5]
  31: [4.0625, 3.25, 10.5]
  32: [-4.0625, 3.25, 10.5]
  33: [-4.0, -3.2, 12.0]
  34: [4.0, -3.2, 12.0]
  35: [4.0, 3.2, 12.0]
  36: [-4.0, 3.2, 12.0]
  37: [-3.9375, -3.15, 13.5]
  38: [3.9375, -3.15, 13.5]
  39: [3.9375, 3.15, 13.5]
  40: [-3.9375, 3.15, 13.5]
  41: [-3.875, -3.1, 15.0]
  42: [3.875, -3.1, 15.0]
  43: [3.875, 3.1, 15.0]
  44: [-3.875, 3.1, 15.0]
  45: [-3.8125, -3.05, 16.5]
  46: [3.8125, -3.05, 16.5]
  47: [3.8125, 3.05, 16.5]
  48: [-3.8125, 3.05, 16.5]
  49: [-3.75, -3.0, 18.0]
  50: [3.75, -3.0, 18.0]
  51: [3.75, 3.0, 18.0]
  52: [-3.75, 3.0, 18.0]
  53: [-3.6875, -2.95, 19.5]
  54: [3.6875, -2.95, 19.5]
  55: [3.6875, 2.95, 19.5]
  56: [-3.6875, 2.95, 19.5]
  57: [-3.625, -2.9, 21.0]
  58: [3.625, -2.9, 21.0]
  59: [3.625, 2.9, 21.0]
  60: [-3.625, 2.9, 21.0]
  61: [-3.5625, -2.85, 22.5]
  62: [3.5625, -2.85, 22.5]
  63: [3.5625, 2.85, 22.5]
  64: [-3.5625, 2.85, 22.5]
  65: [-3.5, -2.8, 24.0]
  66: [3.5, -2.8, 24.0]
  67: [3.5, 2.8, 24.0]
  68: [-3.5, 2.8, 24.0]
  69: [-3.4375, -2.75, 25.5]
  70: [3.4375, -2.75, 25.5]
  71: [3.4375, 2.75, 25.5]
  72: [-3.4375, 2.75, 25.5]
  73: [-3.375, -2.7, 27.0]
  74: [3.375, -2.7, 27.0]
  75: [3.375, 2.7, 27.0]
  76: [-3.375, 2.7, 27.0]
  77: [-3.3125, -2.65, 28.5]
  78: [3.3125, -2.65, 28.5]
  79: [3.3125, 2.65, 28.5]
  80: [-3.3125, 2.65, 28.5]
  81: [-3.25, -2.6, 30.0]
  82: [3.25, -2.6, 30.0]
  83: [3.25, 2.6, 30.0]
  84: [-3.25, 2.6, 30.0]
  85: [-3.1875, -2.55, 31.5]
  86: [3.1875, -2.55, 31.5]
  87: [3.1875, 2.55, 31.5]
  88: [-3.1875, 2.55, 31.5]
  89: [-3.125, -2.5, 33.0]
  90: [3.125, -2.5, 33.0]
  91: [3.125, 2.5, 33.0]
  92: [-3.125, 2.5, 33.0]
  93: [-3.0625, -2.45, 34.5]
  94: [3.0625, -2.45, 34.5]
  95: [3.0625, 2.45, 34.5]
  96: [-3.0625, 2.45, 34.5]
  97: [-3.0, -2.4, 36.0]
  98: [3.0, -2.4, 36.0]
  99: [3.0, 2.4, 36.0]
  100: [-3.0, 2.4, 36.0]
  101: [-2.9375, -2.35, 37.5]
  102: [2.9375, -2.35, 37.5]
  103: [2.9375, 2.35, 37.5]
  104: [-2.9375, 2.35, 37.5]
  105: [-2.875, -2.3, 39.0]
  106: [2.875, -2.3, 39.0]
  107: [2.875, 2.3, 39.0]
  108: [-2.875, 2.3, 39.0]
  109: [-2.8125, -2.25, 40.5]
  110: [2.8125, -2.25, 40.5]
  111: [2.8125, 2.25, 40.5]
  112: [-2.8125, 2.25, 40.5]
  113: [-2.75, -2.2, 42.0]
  114: [2.75, -2.2, 42.0]
  115: [2.75, 2.2, 42.0]
  116: [-2.75, 2.2, 42.0]
  117: [-2.6875, -2.15, 43.5]
  118: [2.6875, -2.15, 43.5]
  119: [2.6875, 2.15, 43.5]
  120: [-2.6875, 2.15, 43.5]
  121: [-2.625, -2.1, 45.0]
  122: [2.625, -2.1, 45.0]
  123: [2.625, 2.1, 45.0]
  124: [-2.625, 2.1, 45.0]
  125: [-2.5625, -2.05, 46.5]
  126: [2.5625, -2.05, 46.5]
  127: [2.5625, 2.05, 46.5]
  128: [-2.5625, 2.05, 46.5]
  129: [-2.5, -2.0, 48.0]
  130: [2.5, -2.0, 48.0]
  131: [2.5, 2.0, 48.0]
  132: [-2.5, 2.0, 48.0]
  133: [-2.4375, -1.95, 49.5]
  134: [2.4375, -1.95, 49.5]
  135: [2.4375, 1.95, 49.5]
  136: [-2.4375, 1.95, 49.5]
  137: [-2.375, -1.9, 51.0]
  138: [2.375, -1.9, 51.0]
  139: [2.375, 1.9, 51.0]
  140: [-2.375, 1.9, 51.0]
  141: [-2.3125, -1.85, 52.5]
  142: [2.3125, -1.85, 52.5]
  143: [2.3125, 1.85, 52.5]
  144: [-2.3125, 1.85, 52.5]
  145: [-2.25, -1.8, 54.0]
  146: [2.25, -1.8, 54.0]
  147: [2.25, 1.8, 54.0]
  148: [-2.25, 1.8, 54.0]
  149: [-2.1875, -1.75, 55.5]
  150: [2.1875, -1.75, 55.5]
  151: [2.1875, 1.75, 55.5]
  152: [-2.1875, 1.75, 55.5]
  153: [-2.125, -1.7, 57.0]
  154: [2.125, -1.7, 57.0]
  155: [2.125, 1.7, 57.0]
  156: [-2.125, 1.7, 57.0]
  157: [-2.0625, -1.65, 58.5]
  158: [2.0625, -1.65, 58.5]
  159: [2.0625, 1.65, 58.5]
  160: [-2.0625, 1.65, 58.5]
  161: [-2.0, -1.6, 60.0]
  162: [2.0, -1.6, 60.0]
  163: [2.0, 1.6, 60.0]
  164: [-2.0, 1.6, 60.0]
  165: [-1.9375, -1.55, 61.5]
  166: [1.9375, -1.55, 61.5]
  167: [1.9375, 1.55, 61.5]
  168: [-1.9375, 1.55, 61.5]
  169: [-1.875, -1.5, 63.0]
  170: [1.875, -1.5, 63.0]
  171: [1.875, 1.5, 63.0]
  172: [-1.875, 1.5, 63.0]
  173: [-1.8125, -1.45, 64.5]
  174: [1.8125, -1.45, 64.5]
  175: [1.8125, 1.45, 64.5]
  176: [-1.8125, 1.45, 64.5]
  177: [-1.75, -1.4, 66.0]
  178: [1.75, -1.4, 66.0]
  179: [1.75, 1.4, 66.0]
  180: [-1.75, 1.4, 66.0]
  181: [-1.6875, -1.35, 67.5]
  182: [1.6875, -1.35, 67.5]
  183: [1.6875, 1.35, 67.5]
  184: [-1.6875, 1.35, 67.5]
  185: [-1.625, -1.3, 69.0]
  186: [1.625, -1.3, 69.0]
  187: [1.625, 1.3, 69.0]
  188: [-1.625, 1.3, 69.0]
  189: [-1.5625, -1.25, 70.5]
  190: [1.5625, -1.25, 70.5]
  191: [1.5625, 1.25, 70.5]
  192: [-1.5625, 1.25, 70.5]
  193: [-1.5, -1.2, 72.0]
  194: [1.5, -1.2, 72.0]
  195: [1.5, 1.2, 72.0]
  196: [-1.5, 1.2, 72.0]
  197: [-1.4375, -1.15, 73.5]
  198: [1.4375, -1.15, 73.5]
  199: [1.4375, 1.15, 73.5]
  200: [-1.4375, 1.15, 73.5]
  201: [-1.375, -1.1, 75.0]
  202: [1.375, -1.1, 75.0]
  203: [1.375, 1.1, 75.0]
  204: [-1.375, 1.1, 75.0]
  205: [-1.3125, -1.05, 76.5]
  206: [1.3125, -1.05, 76.5]
  207: [1.3125, 1.05, 76.5]
  208: [-1.3125, 1.05, 76.5]
  209: [-1.25, -1.0, 78.0]
  210: [1.25, -1.0, 78.0]
  211: [1.25, 1.0, 78.0]
  212: [-1.25, 1.0, 78.0]
  213: [-1.1875, -0.95, 79.5]
  214: [1.1875, -0.95, 79.5]
  215: [1.1875, 0.95, 79.5]
  216: [-1.1875, 0.95, 79.5]
  217: [-1.125, -0.9, 81.0]
  218: [1.125, -0.9, 81.0]
  219: [1.125, 0.9, 81.0]
  220: [-1.125, 0.9, 81.0]
  221: [-1.0625, -0.85, 82.5]
  222: [1.0625, -0.85, 82.5]
  223: [1.0625, 0.85, 82.5]
  224: [-1.0625, 0.85, 82.5]
  225: [-1.0, -0.8, 84.0]
  226: [1.0, -0.8, 84.0]
  227: [1.0, 0.8, 84.0]
  228: [-1.0, 0.8, 84.0]
  229: [-0.9375, -0.75, 85.5]
  230: [0.9375, -0.75, 85.5]
  231: [0.9375, 0.75, 85.5]
  232: [-0.9375, 0.75, 85.5]
  233: [-0.875, -0.7, 87.0]
  234: [0.875, -0.7, 87.0]
  235: [0.875, 0.7, 87.0]
  236: [-0.875, 0.7, 87.0]
  237: [-0.8125, -0.65, 88.5]
  238: [0.8125, -0.65, 88.5]
  239: [0.8125, 0.65, 88.5]
  240: [-0.8125, 0.65, 88.5]
  241: [-0.75, -0.6, 90.0]
  242: [0.75, -0.6, 90.0]
  243: [0.75, 0.6, 90.0]
  244: [-0.75, 0.6, 90.0]
members:
  1: {nodes: [1, 5], type: truss, section: leg, material: steel}
  2: {nodes: [1, 6], type: truss, section: brace, material: steel}
  3: {nodes: [2, 5], type: truss, section: brace, material: steel}
  4: {nodes: [5, 6], type: truss, section: brace, material: steel}
  5: {nodes: [2, 6], type: truss, section: leg, material: steel}
  6: {nodes: [2, 7], type: truss, section: brace, material: steel}
  7: {nodes: [3, 6], type: truss, section: brace, material: steel}
  8: {nodes: [6, 7], type: truss, section: brace, material: steel}
  9: {nodes: [3, 7], type: truss, section: leg, material: steel}
  10: {nodes: [3, 8], type: truss, section: brace, material: steel}
  11: {nodes: [4, 7], type: truss, section: brace, material: steel}
  12: {nodes: [7, 8], type: truss, section: brace, material: steel}
  13: {nodes: [4, 8], type: truss, section: leg, material: steel}
  14: {nodes: [4, 5], type: truss, section: brace, material: steel}
  15: {nodes: [1, 8], type: truss, section: brace, material: steel}
  16: {nodes: [8, 5], type: truss, section: brace, material: steel}
  17: {nodes: [5, 7], type: truss, section: brace, material: steel}
  18: {nodes: [5, 9], type: truss, section: leg, material: steel}
  19: {nodes: [5, 10], type: truss, section: brace, material: steel}
  20: {nodes: [6, 9], type: truss, section: brace, material: steel}
  21: {nodes: [9, 10], type: truss, section: brace, material: steel}
  22: {nodes: [6, 10], type: truss, section: leg, material: steel}
  23: {nodes: [6, 11], type: truss, section: brace, material: steel}
  24: {nodes: [7, 10], type: truss, section: brace, material: steel}
  25: {nodes: [10, 11], type: truss, section: brace, material: steel}
  26: {nodes: [7, 11], type: truss, section: leg, material: steel}
  27: {nodes: [7, 12], type: truss, section: brace, material: steel}
  28: {nodes: [8, 11], type: truss, section: brace, material: steel}
  29: {nodes: [11, 12], type: truss, section: brace, material: steel}
  30: {nodes: [8, 12], type: truss, section: leg, material: steel}
  31: {nodes: [8, 9], type: truss, section: brace, material: steel}
  32: {nodes: [5, 12], type: truss, section: brace, material: steel}
  33: {nodes: [12, 9], type: truss, section: brace, material: steel}
  34: {nodes: [10, 12], type: truss, section: brace, material: steel}
  35: {nodes: [9, 13], type: truss, section: leg, material: steel}
  36: {nodes: [9, 14], type: truss, section: brace, material: steel}
  37: {nodes: [10, 13], type: truss, section: brace, material: steel}
  38: {nodes: [13, 14], type: truss, section: brace, material: steel}
  39: {nodes: [10, 14], type: truss, section: leg, material: steel}
  40: {nodes: [10, 15], type: truss, section: brace, material: steel}
  41: {nodes: [11, 14], type: truss, section: brace, material: steel}
  42: {nodes: [14, 15], type: truss, section: brace, material: steel}
  43: {nodes: [11, 15], type: truss, section: leg, material: steel}
  44: {nodes: [11, 16], type: truss, section: brace, material: steel}
  45: {nodes: [12, 15], type: truss, section: brace, material: steel}
  46: {nodes: [15, 16], type: truss, section: brace, material: steel}
  47: {nodes: [12, 16], type: truss, section: leg, material: steel}
  48: {nodes: [12, 13], type: truss, section: brace, material: steel}
  49: {nodes: [9, 16], type: truss, section: brace, material: steel}
  50: {nodes: [16, 13], type: truss, section: brace, material: steel}
  51: {nodes: [15, 13], type: truss, section: brace, material: steel}
  52: {nodes: [13, 17], type: truss, section: leg, material: steel}
  53: {nodes: [13, 18], type: truss, section: brace, material: steel}
  54: {nodes: [14, 17], type: truss, section: brace, material: steel}
  55: {nodes: [17, 18], type: truss, section: brace, material: steel}
  56: {nodes: [14, 18], type: truss, section: leg, material: steel}
  57: {nodes: [14, 19], type: truss, section: brace, material: steel}
  58: {nodes: [15, 18], type: truss, section: brace, material: steel}
  59: {nodes: [18, 19], type: truss, section: brace, material: steel}
  60: {nodes: [15, 19], type: truss, section: leg, material: steel}
  61: {nodes: [15, 20], type: truss, section: brace, material: steel}
  62: {nodes: [16, 19], type: truss, section: brace, material: steel}
  63: {nodes: [19, 20], type: truss, section: brace, material: steel}
  64: {nodes: [16, 20], type: truss, section: leg, material: steel}
  65: {nodes: [16, 17], type: truss, section: brace, material: steel}
  66: {nodes: [13, 20], type: truss, section: brace, material: steel}
  67: {nodes: [20, 17], type: truss, section: brace, material: steel}
  68: {nodes: [20, 18], type: truss, section: brace, material: steel}
  69: {nodes: [17, 21], type: truss, section: leg, material: steel}
  70: {nodes: [17, 22], type: truss, section: brace, material: steel}
  71: {nodes: [18, 21], type: truss, section: brace, material: steel}
  72: {nodes: [21, 22], type: truss, section: brace, material: steel}
  73: {nodes: [18, 22], type: truss, section: leg, material: steel}
  74: {nodes: [18, 23], type: truss, section: brace, material: steel}
  75: {nodes: [19, 22], type: truss, section: brace, material: steel}
  76: {nodes: [22, 23], type: truss, section: brace, material: steel}
  77: {nodes: [19, 23], type: truss, section: leg, material: steel}
  78: {nodes: [19, 24], type: truss, section: brace, material: steel}
  79: {nodes: [20, 23], type: truss, section: brace, material: steel}
  80: {nodes: [23, 24], type: truss, section: brace, material: steel}
  81: {nodes: [20, 24], type: truss, section: leg, material: steel}
  82: {nodes: [20, 21], type: truss, section: brace, material: steel}
  83: {nodes: [17, 24], type: truss, section: brace, material: steel}
  84: {nodes: [24, 21], type: truss, section: brace, material: steel}
  85: {nodes: [21, 23], type: truss, section: brace, material: steel}
  86: {nodes: [21, 25], type: truss, section: leg, material: steel}
  87: {nodes: [21, 26], type: truss, section: brace, material: steel}
  88: {nodes: [22, 25], type: truss, section: brace, material: steel}
  89: {nodes: [25, 26], type: truss, section: brace, material: steel}
  90: {nodes: [22, 26], type: truss, section: leg, material: steel}
  91: {nodes: [22, 27], type: truss, section: brace, material: steel}
  92: {nodes: [23, 26], type: truss, section: brace, material: steel}
  93: {nodes: [26, 27], type: truss, section: brace, material: steel}
  94: {nodes: [23, 27], type: truss, section: leg, material: steel}
  95: {nodes: [23, 28], type: truss, section: brace, material: steel}
  96: {nodes: [24, 27], type: truss, section: brace, material: steel}
  97: {nodes: [27, 28], type: truss, section: brace, material: steel}
  98: {nodes: [24, 28], type: truss, section: leg, material: steel}
  99: {nodes: [24, 25], type: truss, section: brace, material: steel}
  100: {nodes: [21, 28], type: truss, section: brace, material: steel}
  101: {nodes: [28, 25], type: truss, section: brace, material: steel}
  102: {nodes: [26, 28], type: truss, section: brace, material: steel}
  103: {nodes: [25, 29], type: truss, section: leg, material: steel}
  104: {nodes: [25, 30], type: truss, section: brace, material: steel}
  105: {nodes: [26, 29], type: truss, section: brace, material: steel}
  106: {nodes: [29, 30], type: truss, section: brace, material: steel}
  107: {nodes: [26, 30], type: truss, section: leg, material: steel}
  108: {nodes: [26, 31], type: truss, section: brace, material: steel}
  109: {nodes: [27, 30], type: truss, section: brace, material: steel}
  110: {nodes: [30, 31], type: truss, section: brace, material: steel}
  111: {nodes: [27, 31], type: truss, section: leg, material: steel}
  112: {nodes: [27, 32], type: truss, section: brace, material: steel}
  113: {nodes: [28, 31], type: truss, section: brace, material: steel}
  114: {nodes: [31, 32], type: truss, section: brace, material: steel}
  115: {nodes: [28, 32], type: truss, section: leg, material: steel}
  116: {nodes: [28, 29], type: truss, section: brace, material: steel}
  117: {nodes: [25, 32], type: truss, section: brace, material: steel}
  118: {nodes: [32, 29], type: truss, section: brace, material: steel}
  119: {nodes: [31, 29], type: truss, section: brace, material: steel}
  120: {nodes: [29, 33], type: truss, section: leg, material: steel}
  121: {nodes: [29, 34], type: truss, section: brace, material: steel}
  122: {nodes: [30, 33], type: truss, section: brace, material: steel}
  123: {nodes: [33, 34], type: truss, section: brace, material: steel}
  124: {nodes: [30, 34], type: truss, section: leg, material: steel}
  125: {nodes: [30, 35], type: truss, section: brace, material: steel}
  126: {nodes: [31, 34], type: truss, section: brace, material: steel}
  127: {nodes: [34, 35], type: truss, section: brace, material: steel}
  128: {nodes: [31, 35], type: truss, section: leg, material: steel}
  129: {nodes: [31, 36], type: truss, section: brace, material: steel}
  130: {nodes: [32, 35], type: truss, section: brace, material: steel}
  131: {nodes: [35, 36], type: truss, section: brace, material: steel}
  132: {nodes: [32, 36], type: truss, section: leg, material: steel}
  133: {nodes: [32, 33], type: truss, section: brace, material: steel}
  134: {nodes: [29, 36], type: truss, section: brace, material: steel}
  135: {nodes: [36, 33], type: truss, section: brace, material: steel}
  136: {nodes: [36, 34], type: truss, section: brace, material: steel}
  137: {nodes: [33, 37], type: truss, section: leg, material: steel}
  138: {nodes: [33, 38], type: truss, section: brace, material: steel}
  139: {nodes: [34, 37], type: truss, section: brace, material: steel}
  140: {nodes: [37, 38], type: truss, section: brace, material: steel}
  141: {nodes: [34, 38], type: truss, section: leg, material: steel}
  142: {nodes: [34, 39], type: truss, section: brace, material: steel}
  143: {nodes: [35, 38], type: truss, section: brace, material: steel}
  144: {nodes: [38, 39], type: truss, section: brace, material: steel}
  145: {nodes: [35, 39], type: truss, section: leg, material: steel}
  146: {nodes: [35, 40], type: truss, section: brace, material: steel}
  147: {nodes: [36, 39], type: truss, section: brace, material: steel}
  148: {nodes: [39, 40], type: truss, section: brace, material: steel}
  149: {nodes: [36, 40], type: truss, section: leg, material: steel}
  150: {nodes: [36, 37], type: truss, section: brace, material: steel}
  151: {nodes: [33, 40], type: truss, section: brace, material: steel}
  152: {nodes: [40, 37], type: truss, section: brace, material: steel}
  153: {nodes: [37, 39], type: truss, section: brace, material: steel}
  154: {nodes: [37, 41], type: truss, section: leg, material: steel}
  155: {nodes: [37, 42], type: truss, section: brace, material: steel}
  156: {nodes: [38, 41], type: truss, section: brace, material: steel}
  157: {nodes: [41, 42], type: truss, section: brace, material: steel}
  158: {nodes: [38, 42], type: truss, section: leg, material: steel}
  159: {nodes: [38, 43], type: truss, section: brace, material: steel}
  160: {nodes: [39, 42], type: truss, section: brace, material: steel}
  161: {nodes: [42, 43], type: truss, section: brace, material: steel}
  162: {nodes: [39, 43], type: truss, section: leg, material: steel}
  163: {nodes: [39, 44], type: truss, section: brace, material: steel}
  164: {nodes: [40, 43], type: truss, section: brace, material: steel}
  165: {nodes: [43, 44], type: truss, section: brace, material: steel}
  166: {nodes: [40, 44], type: truss, section: leg, material: steel}
  167: {nodes: [40, 41], type: truss, section: brace, material: steel}
  168: {nodes: [37, 44], type: truss, section: brace, material: steel}
  169: {nodes: [44, 41], type: truss, section: brace, material: steel}
  170: {nodes: [42, 44], type: truss, section: brace, material: steel}
  171: {nodes: [41, 45], type: truss, section: leg, material: steel}
  172: {nodes: [41, 46], type: truss, section: brace, material: steel}
  173: {nodes: [42, 45], type: truss, section: brace, material: steel}
  174: {nodes: [45, 46], type: truss, section: brace, material: steel}
  175: {nodes: [42, 46], type: truss, section: leg, material: steel}
  176: {nodes: [42, 47], type: truss, section: brace, material: steel}
  177: {nodes: [43, 46], type: truss, section: brace, material: steel}
  178: {nodes: [46, 47], type: truss, section: brace, material: steel}
  179: {nodes: [43, 47], type: truss, section: leg, material: steel}
  180: {nodes: [43, 48], type: truss, section: brace, material: steel}
  181: {nodes: [44, 47], type: truss, section: brace, material: steel}
  182: {nodes: [47, 48], type: truss, section: brace, material: steel}
  183: {nodes: [44, 48], type: truss, section: leg, material: steel}
  184: {nodes: [44, 45], type: truss, section: brace, material: steel}
  185: {nodes: [41, 48], type: truss, section: brace, material: steel}
  186: {nodes: [48, 45], type: truss, section: brace, material: steel}
  187: {nodes: [47, 45], type: truss, section: brace, material: steel}
  188: {nodes: [45, 49], type: truss, section: leg, material: steel}
  189: {nodes: [45, 50], type: truss, section: brace, material: steel}
  190: {nodes: [46, 49], type: truss, section: brace, material: steel}
  191: {nodes: [49, 50], type: truss, section: brace, material: steel}
  192: {nodes: [46, 50], type: truss, section: leg, material: steel}
  193: {nodes: [46, 51], type: truss, section: brace, material: steel}
  194: {nodes: [47, 50], type: truss, section: brace, material: steel}
  195: {nodes: [50, 51], type: truss, section: brace, material: steel}
  196: {nodes: [47, 51], type: truss, section: leg, material: steel}
  197: {nodes: [47, 52], type: truss, section: brace, material: steel}
  198: {nodes: [48, 51], type: truss, section: brace, material: steel}
  199: {nodes: [51, 52], type: truss, section: brace, material: steel}
  200: {nodes: [48, 52], type: truss, section: leg, material: steel}
  201: {nodes: [48, 49], type: truss, section: brace, material: steel}
  202: {nodes: [45, 52], type: truss, section: brace, material: steel}
  203: {nodes: [52, 49], type: truss, section: brace, material: steel}
  204: {nodes: [52, 50], type: truss, section: brace, material: steel}
  205: {nodes: [49, 53], type: truss, section: leg, material: steel}
  206: {nodes: [49, 54], type: truss, section: brace, material: steel}
  207: {nodes: [50, 53], type: truss, section: brace, material: steel}
  208: {nodes: [53, 54], type: truss, section: brace, material: steel}
  209: {nodes: [50, 54], type: truss, section: leg, material: steel}
  210: {nodes: [50, 55], type: truss, section: brace, material: steel}
  211: {nodes: [51, 54], type: truss, section: brace, material: steel}
  212: {nodes: [54, 55], type: truss, section: brace, material: steel}
  213: {nodes: [51, 55], type: truss, section: leg, material: steel}
  214: {nodes: [51, 56], type: truss, section: brace, material: steel}
  215: {nodes: [52, 55], type: truss, section: brace, material: steel}
  216: {nodes: [55, 56], type: truss, section: brace, material: steel}
  217: {nodes: [52, 56], type: truss, section: leg, material: steel}
  218: {nodes: [52, 53], type: truss, section: brace, material: steel}
  219: {nodes: [49, 56], type: truss, section: brace, material: steel}
  220: {nodes: [56, 53], type: truss, section: brace, material: steel}
  221: {nodes: [53, 55], type: truss, section: brace, material: steel}
  222: {nodes: [53, 57], type: truss, section: leg, material: steel}
  223: {nodes: [53, 58], type: truss, section: brace, material: steel}
  224: {nodes: [54, 57], type: truss, section: brace, material: steel}
  225: {nodes: [57, 58], type: truss, section: brace, material: steel}
  226: {nodes: [54, 58], type: truss, section: leg, material: steel}
  227: {nodes: [54, 59], type: truss, section: brace, material: steel}
  228: {nodes: [55, 58], type: truss, section: brace, material: steel}
  229: {nodes: [58, 59], type: truss, section: brace, material: steel}
  230: {nodes: [55, 59], type: truss, section: leg, material: steel}
  231: {nodes: [55, 60], type: truss, section: brace, material: steel}
  232: {nodes: [56, 59], type: truss, section: brace, material: steel}
  233: {nodes: [59, 60], type: truss, section: brace, material: steel}
  234: {nodes: [56, 60], type: truss, section: leg, material: steel}
  235: {nodes: [56, 57], type: truss, section: brace, material: steel}
  236: {nodes: [53, 60], type: truss, section: brace, material: steel}
  237: {nodes: [60, 57], type: truss, section: brace, material: steel}
  238: {nodes: [58, 60], type: truss, section: brace, material: steel}
  239: {nodes: [57, 61], type: truss, section: leg, material: steel}
  240: {nodes: [57, 62], type: truss, section: brace, material: steel}
  241: {nodes: [58, 61], type: truss, section: brace, material: steel}
  242: {nodes: [61, 62], type: truss, section: brace, material: steel}
  243: {nodes: [58, 62], type: truss, section: leg, material: steel}
  244: {nodes: [58, 63], type: truss, section: brace, material: steel}
  245: {nodes: [59, 62], type: truss, section: brace, material: steel}
  246: {nodes: [62, 63], type: truss, section: brace, material: steel}
  247: {nodes: [59, 63], type: truss, section: leg, material: steel}
  248: {nodes: [59, 64], type: truss, section: brace, material: steel}
  249: {nodes: [60, 63], type: truss, section: brace, material: steel}
  250: {nodes: [63, 64], type: truss, section: brace, material: steel}
  251: {nodes: [60, 64], type: truss, section: leg, material: steel}
  252: {nodes: [60, 61], type: truss, section: brace, material: steel}
  253: {nodes: [57, 64], type: truss, section: brace, material: steel}
  254: {nodes: [64, 61], type: truss, section: brace, material: steel}
  255: {nodes: [63, 61], type: truss, section: brace, material: steel}
  256: {nodes: [61, 65], type: truss, section: leg, material: steel}
  257: {nodes: [61, 66], type: truss, section: brace, material: steel}
  258: {nodes: [62, 65], type: truss, section: brace, material: steel}
  259: {nodes: [65, 66], type: truss, section: brace, material: steel}
  260: {nodes: [62, 66], type: truss, section: leg, material: steel}
  261: {nodes: [62, 67], type: truss, section: brace, material: steel}
  262: {nodes: [63, 66], type: truss, section: brace, material: steel}
  263: {nodes: [66, 67], type: truss, section: brace, material: steel}
  264: {nodes: [63, 67], type: truss, section: leg, material: steel}
  265: {nodes: [63, 68], type: truss, section: brace, material: steel}
  266: {nodes: [64, 67], type: truss, section: brace, material: steel}
  267: {nodes: [67, 68], type: truss, section: brace, material: steel}
  268: {nodes: [64, 68], type: truss, section: leg, material: steel}
  269: {nodes: [64, 65], type: truss, section: brace, material: steel}
  270: {nodes: [61, 68], type: truss, section: brace, material: steel}
  271: {nodes: [68, 65], type: truss, section: brace, material: steel}
  272: {nodes: [68, 66], type: truss, section: brace, material: steel}
  273: {nodes: [65, 69], type: truss, section: leg, material: steel}
  274: {nodes: [65, 70], type: truss, section: brace, material: steel}
  275: {nodes: [66, 69], type: truss, section: brace, material: steel}
  276: {nodes: [69, 70], type: truss, section: brace, material: steel}
  277: {nodes: [66, 70], type: truss, section: leg, material: steel}
  278: {nodes: [66, 71], type: truss, section: brace, material: steel}
  279: {nodes: [67, 70], type: truss, section: brace, material: steel}
  280: {nodes: [70, 71], type: truss, section: brace, material: steel}
  281: {nodes: [67, 71], type: truss, section: leg, material: steel}
  282: {nodes: [67, 72], type: truss, section: brace, material: steel}
  283: {nodes: [68, 71], type: truss, section: brace, material: steel}
  284: {nodes: [71, 72], type: truss, section: brace, material: steel}
  285: {nodes: [68, 72], type: truss, section: leg, material: steel}
  286: {nodes: [68, 69], type: truss, section: brace, material: steel}
  287: {nodes: [65, 72], type: truss, section: brace, material: steel}
  288: {nodes: [72, 69], type: truss, section: brace, material: steel}
  289: {nodes: [69, 71], type: truss, section: brace, material: steel}
  290: {nodes: [69, 73], type: truss, section: leg, material: steel}
  291: {nodes: [69, 74], type: truss, section: brace, material: steel}
  292: {nodes: [70, 73], type: truss, section: brace, material: steel}
  293: {nodes: [73, 74], type: truss, section: brace, material: steel}
  294: {nodes: [70, 74], type: truss, section: leg, material: steel}
  295: {nodes: [70, 75], type: truss, section: brace, material: steel}
  296: {nodes: [71, 74], type: truss, section: brace, material: steel}
  297: {nodes: [74, 75], type: truss, section: brace, material: steel}
  298: {nodes: [71, 75], type: truss, section: leg, material: steel}
  299: {nodes: [71, 76], type: truss, section: brace, material: steel}
  300: {nodes: [72, 75], type: truss, section: brace, material: steel}
  301: {nodes: [75, 76], type: truss, section: brace, material: steel}
  302: {nodes: [72, 76], type: truss, section: leg, material: steel}
  303: {nodes: [72, 73], type: truss, section: brace, material: steel}
  304: {nodes: [69, 76], type: truss, section: brace, material: steel}
  305: {nodes: [76, 73], type: truss, section: brace, material: steel}
  306: {nodes: [74, 76], type: truss, section: brace, material: steel}
  307: {nodes: [73, 77], type: truss, section: leg, material: steel}
  308: {nodes: [73, 78], type: truss, section: brace, material: steel}
  309: {nodes: [74, 77], type: truss, section: brace, material: steel}
  310: {nodes: [77, 78], type: truss, section: brace, material: steel}
  311: {nodes: [74, 78], type: truss, section: leg, material: steel}
  312: {nodes: [74, 79], type: truss, section: brace, material: steel}
  313: {nodes: [75, 78], type: truss, section: brace, material: steel}
  314: {nodes: [78, 79], type: truss, section: brace, material: steel}
  315: {nodes: [75, 79], type: truss, section: leg, material: steel}
  316: {nodes: [75, 80], type: truss, section: brace, material: steel}
  317: {nodes: [76, 79], type: truss, section: brace, material: steel}
  318: {nodes: [79, 80], type: truss, section: brace, material: steel}
  319: {nodes: [76, 80], type: truss, section: leg, material: steel}
  320: {nodes: [76, 77], type: truss, section: brace, material: steel}
  321: {nodes: [73, 80], type: truss, section: brace, material: steel}
  322: {nodes: [80, 77], type: truss, section: brace, material: steel}
  323: {nodes: [79, 77], type: truss, section: brace, material: steel}
  324: {nodes: [77, 81], type: truss, section: leg, material: steel}
  325: {nodes: [77, 82], type: truss, section: brace, material: steel}
  326: {nodes: [78, 81], type: truss, section: brace, material: steel}
  327: {nodes: [81, 82], type: truss, section: brace, material: steel}
  328: {nodes: [78, 82], type: truss, section: leg, material: steel}
  329: {nodes: [78, 83], type: truss, section: brace, material: steel}
  330: {nodes: [79, 82], type: truss, section: brace, material: steel}
  331: {nodes: [82, 83], type: truss, section: brace, material: steel}
  332: {nodes: [79, 83], type: truss, section: leg, material: steel}
  333: {nodes: [79, 84], type: truss, section: brace, material: steel}
  334: {nodes: [80, 83], type: truss, section: brace, material: steel}
  335: {nodes: [83, 84], type: truss, section: brace, material: steel}
  336: {nodes: [80, 84], type: truss, section: leg, material: steel}
  337: {nodes: [80, 81], type: truss, section: brace, material: steel}
  338: {nodes: [77, 84], type: truss, section: brace, material: steel}
  339: {nodes: [84, 81], type: truss, section: brace, material: steel}
  340: {nodes: [84, 82], type: truss, section: brace, material: steel}
  341: {nodes: [81, 85], type: truss, section: leg, material: steel}
  342: {nodes: [81, 86], type: truss, section: brace, material: steel}
  343: {nodes: [82, 85], type: truss, section: brace, material: steel}
  344: {nodes: [85, 86], type: truss, section: brace, material: steel}
  345: {nodes: [82, 86], type: truss, section: leg, material: steel}
  346: {nodes: [82, 87], type: truss, section: brace, material: steel}
  347: {nodes: [83, 86], type: truss, section: brace, material: steel}
  348: {nodes: [86, 87], type: truss, section: brace, material: steel}
  349: {nodes: [83, 87], type: truss, section: leg, material: steel}
  350: {nodes: [83, 88], type: truss, section: brace, material: steel}
  351: {nodes: [84, 87], type: truss, section: brace, material: steel}
  352: {nodes: [87, 88], type: truss, section: brace, material: steel}
  353: {nodes: [84, 88], type: truss, section: leg, material: steel}
  354: {nodes: [84, 85], type: truss, section: brace, material: steel}
  355: {nodes: [81, 88], type: truss, section: brace, material: steel}
  356: {nodes: [88, 85], type: truss, section: brace, material: steel}
  357: {nodes: [85, 87], type: truss, section: brace, material: steel}
  358: {nodes: [85, 89], type: truss, section: leg, material: steel}
  359: {nodes: [85, 90], type: truss, section: brace, material: steel}
  360: {nodes: [86, 89], type: truss, section: brace, material: steel}
  361: {nodes: [89, 90], type: truss, section: brace, material: steel}
  362: {nodes: [86, 90], type: truss, section: leg, material: steel}
  363: {nodes: [86, 91], type: truss, section: brace, material: steel}
  364: {nodes: [87, 90], type: truss, section: brace, material: steel}
  365: {nodes: [90, 91], type: truss, section: brace, material: steel}
  366: {nodes: [87, 91], type: truss, section: leg, material: steel}
  367: {nodes: [87, 92], type: truss, section: brace, material: steel}
  368: {nodes: [88, 91], type: truss, section: brace, material: steel}
  369: {nodes: [91, 92], type: truss, section: brace, material: steel}
  370: {nodes: [88, 92], type: truss, section: leg, material: steel}
  371: {nodes: [88, 89], type: truss, section: brace, material: steel}
  372: {nodes: [85, 92], type: truss, section: brace, material: steel}
  373: {nodes: [92, 89], type: truss, section: brace, material: steel}
  374: {nodes: [90, 92], type: truss, section: brace, material: steel}
  375: {nodes: [89, 93], type: truss, section: leg, material: steel}
  376: {nodes: [89, 94], type: truss, section: brace, material: steel}
  377: {nodes: [90, 93], type: truss, section: brace, material: steel}
  378: {nodes: [93, 94], type: truss, section: brace, material: steel}
  379: {nodes: [90, 94], type: truss, section: leg, material: steel}
  380: {nodes: [90, 95], type: truss, section: brace, material: steel}
  381: {nodes: [91, 94], type: truss, section: brace, material: steel}
  382: {nodes: [94, 95], type: truss, section: brace, material: steel}
  383: {nodes: [91, 95], type: truss, section: leg, material: steel}
  384: {nodes: [91, 96], type: truss, section: brace, material: steel}
  385: {nodes: [92, 95], type: truss, section: brace, material: steel}
  386: {nodes: [95, 96], type: truss, section: brace, material: steel}
  387: {nodes: [92, 96], type: truss, section: leg, material: steel}
  388: {nodes: [92, 93], type: truss, section: brace, material: steel}
  389: {nodes: [89, 96], type: truss, section: brace, material: steel}
  390: {nodes: [96, 93], type: truss, section: brace, material: steel}
  391: {nodes: [95, 93], type: truss, section: brace, material: steel}
  392: {nodes: [93, 97], type: truss, section: leg, material: steel}
  393: {nodes: [93, 98], type: truss, section: brace, material: steel}
  394: {nodes: [94, 97], type: truss, section: brace, material: steel}
  395: {nodes: [97, 98], type: truss, section: brace, material: steel}
  396: {nodes: [94, 98], type: truss, section: leg, material: steel}
  397: {nodes: [94, 99], type: truss, section: brace, material: steel}
  398: {nodes: [95, 98], type: truss, section: brace, material: steel}
  399: {nodes: [98, 99], type: truss, section: brace, material: steel}
  400: {nodes: [95, 99], type: truss, section: leg, material: steel}
  401: {nodes: [95, 100], type: truss, section: brace, material: steel}
  402: {nodes: [96, 99], type: truss, section: brace, material: steel}
  403: {nodes: [99, 100], type: truss, section: brace, material: steel}
  404: {nodes: [96, 100], type: truss, section: leg, material: steel}
  405: {nodes: [96, 97], type: truss, section: brace, material: steel}
  406: {nodes: [93, 100], type: truss, section: brace, material: steel}
  407: {nodes: [100, 97], type: truss, section: brace, material: steel}
  408: {nodes: [100, 98], type: truss, section: brace, material: steel}
  409: {nodes: [97, 101], type: truss, section: leg, material: steel}
  410: {nodes: [97, 102], type: truss, section: brace, material: steel}
  411: {nodes: [98, 101], type: truss, section: brace, material: steel}
  412: {nodes: [101, 102], type: truss, section: brace, material: steel}
  413: {nodes: [98, 102], type: truss, section: leg, material: steel}
  414: {nodes: [98, 103], type: truss, section: brace, material: steel}
  415: {nodes: [99, 102], type: truss, section: brace, material: steel}
  416: {nodes: [102, 103], type: truss, section: brace, material: steel}
  417: {nodes: [99, 103], type: truss, section: leg, material: steel}
  418: {nodes: [99, 104], type: truss, section: brace, material: steel}
  419: {nodes: [100, 103], type: truss, section: brace, material: steel}
  420: {nodes: [103, 104], type: truss, section: brace, material: steel}
  421: {nodes: [100, 104], type: truss, section: leg, material: steel}
  422: {nodes: [100, 101], type: truss, section: brace, material: steel}
  423: {nodes: [97, 104], type: truss, section: brace, material: steel}
  424: {nodes: [104, 101], type: truss, section: brace, material: steel}
  425: {nodes: [101, 103], type: truss, section: brace, material: steel}
  426: {nodes: [101, 105], type: truss, section: leg, material: steel}
  427: {nodes: [101, 106], type: truss, section: brace, material: steel}
  428: {nodes: [102, 105], type: truss, section: brace, material: steel}
  429: {nodes: [105, 106], type: truss, section: brace, material: steel}
  430: {nodes: [102, 106], type: truss, section: leg, material: steel}
  431: {nodes: [102, 107], type: truss, section: brace, material: steel}
  432: {nodes: [103, 106], type: truss, section: brace, material: steel}
  433: {nodes: [106, 107], type: truss, section: brace, material: steel}
  434: {nodes: [103, 107], type: truss, section: leg, material: steel}
  435: {nodes: [103, 108], type: truss, section: brace, material: steel}
  436: {nodes: [104, 107], type: truss, section: brace, material: steel}
  437: {nodes: [107, 108], type: truss, section: brace, material: steel}
  438: {nodes: [104, 108], type: truss, section: leg, material: steel}
  439: {nodes: [104, 105], type: truss, section: brace, material: steel}
  440: {nodes: [101, 108], type: truss, section: brace, material: steel}
  441: {nodes: [108, 105], type: truss, section: brace, material: steel}
  442: {nodes: [106, 108], type: truss, section: brace, material: steel}
  443: {nodes: [105, 109], type: truss, section: leg, material: steel}
  444: {nodes: [105, 110], type: truss, section: brace, material: steel}
  445: {nodes: [106, 109], type: truss, section: brace, material: steel}
  446: {nodes: [109, 110], type: truss, section: brace, material: steel}
  447: {nodes: [106, 110], type: truss, section: leg, material: steel}
  448: {nodes: [106, 111], type: truss, section: brace, material: steel}
  449: {nodes: [107, 110], type: truss, section: brace, material: steel}
  450: {nodes: [110, 111], type: truss, section: brace, material: steel}
  451: {nodes: [107, 111], type: truss, section: leg, material: steel}
  452: {nodes: [107, 112], type: truss, section: brace, material: steel}
  453: {nodes: [108, 111], type: truss, section: brace, material: steel}
  454: {nodes: [111, 112], type: truss, section: brace, material: steel}
  455: {nodes: [108, 112], type: truss, section: leg, material: steel}
  456: {nodes: [108, 109], type: truss, section: brace, material: steel}
  457: {nodes: [105, 112], type: truss, section: brace, material: steel}
  458: {nodes: [112, 109], type: truss, section: brace, material: steel}
  459: {nodes: [111, 109], type: truss, section: brace, material: steel}
  460: {nodes: [109, 113], type: truss, section: leg, material: steel}
  461: {nodes: [109, 114], type: truss, section: brace, material: steel}
  462: {nodes: [110, 113], type: truss, section: brace, material: steel}
  463: {nodes: [113, 114], type: truss, section: brace, material: steel}
  464: {nodes: [110, 114], type: truss, section: leg, material: steel}
  465: {nodes: [110, 115], type: truss, section: brace, material: steel}
  466: {nodes: [111, 114], type: truss, section: brace, material: steel}
  467: {nodes: [114, 115], type: truss, section: brace, material: steel}
  468: {nodes: [111, 115], type: truss, section: leg, material: steel}
  469: {nodes: [111, 116], type: truss, section: brace, material: steel}
  470: {nodes: [112, 115], type: truss, section: brace, material: steel}
  471: {nodes: [115, 116], type: truss, section: brace, material: steel}
  472: {nodes: [112, 116], type: truss, section: leg, material: steel}
  473: {nodes: [112, 113], type: truss, section: brace, material: steel}
  474: {nodes: [109, 116], type: truss, section: brace, material: steel}
  475: {nodes: [116, 113], type: truss, section: brace, material: steel}
  476: {nodes: [116, 114], type: truss, section: brace, material: steel}
  477: {nodes: [113, 117], type: truss, section: leg, material: steel}
  478: {nodes: [113, 118], type: truss, section: brace, material: steel}
  479: {nodes: [114, 117], type: truss, section: brace, material: steel}
  480: {nodes: [117, 118], type: truss, section: brace, material: steel}
  481: {nodes: [114, 118], type: truss, section: leg, material: steel}
  482: {nodes: [114, 119], type: truss, section: brace, material: steel}
  483: {nodes: [115, 118], type: truss, section: brace, material: steel}
  484: {nodes: [118, 119], type: truss, section: brace, material: steel}
  485: {nodes: [115, 119], type: truss, section: leg, material: steel}
  486: {nodes: [115, 120], type: truss, section: brace, material: steel}
  487: {nodes: [116, 119], type: truss, section: brace, material: steel}
  488: {nodes: [119, 120], type: truss, section: brace, material: steel}
  489: {nodes: [116, 120], type: truss, section: leg, material: steel}
  490: {nodes: [116, 117], type: truss, section: brace, material: steel}
  491: {nodes: [113, 120], type: truss, section: brace, material: steel}
  492: {nodes: [120, 117], type: truss, section: brace, material: steel}
  493: {nodes: [117, 119], type: truss, section: brace, material: steel}
  494: {nodes: [117, 121], type: truss, section: leg, material: steel}
  495: {nodes: [117, 122], type: truss, section: brace, material: steel}
  496: {nodes: [118, 121], type: truss, section: brace, material: steel}
  497: {nodes: [121, 122], type: truss, section: brace, material: steel}
  498: {nodes: [118, 122], type: truss, section: leg, material: steel}
  499: {nodes: [118, 123], type: truss, section: brace, material: steel}
  500: {nodes: [119, 122], type: truss, section: brace, material: steel}
  501: {nodes: [122, 123], type: truss, section: brace, material: steel}
  502: {nodes: [119, 123], type: truss, section: leg, material: steel}
  503: {nodes: [119, 124], type: truss, section: brace, material: steel}
  504: {nodes: [120, 123], type: truss, section: brace, material: steel}
  505: {nodes: [123, 124], type: truss, section: brace, material: steel}
  506: {nodes: [120, 124], type: truss, section: leg, material: steel}
  507: {nodes: [120, 121], type: truss, section: brace, material: steel}
  508: {nodes: [117, 124], type: truss, section: brace, material: steel}
  509: {nodes: [124, 121], type: truss, section: brace, material: steel}
  510: {nodes: [122, 124], type: truss, section: brace, material: steel}
  511: {nodes: [121, 125], type: truss, section: leg, material: steel}
  512: {nodes: [121, 126], type: truss, section: brace, material: steel}
  513: {nodes: [122, 125], type: truss, section: brace, material: steel}
  514: {nodes: [125, 126], type: truss, section: brace, material: steel}
  515: {nodes: [122, 126], type: truss, section: leg, material: steel}
  516: {nodes: [122, 127], type: truss, section: brace, material: steel}
  517: {nodes: [123, 126], type: truss, section: brace, material: steel}
  518: {nodes: [126, 127], type: truss, section: brace, material: steel}
  519: {nodes: [123, 127], type: truss, section: leg, material: steel}
  520: {nodes: [123, 128], type: truss, section: brace, material: steel}
  521: {nodes: [124, 127], type: truss, section: brace, material: steel}
  522: {nodes: [127, 128], type: truss, section: brace, material: steel}
  523: {nodes: [124, 128], type: truss, section: leg, material: steel}
  524: {nodes: [124, 125], type: truss, section: brace, material: steel}
  525: {nodes: [121, 128], type: truss, section: brace, material: steel}
  526: {nodes: [128, 125], type: truss, section: brace, material: steel}
  527: {nodes: [127, 125], type: truss, section: brace, material: steel}
  528: {nodes: [125, 129], type: truss, section: leg, material: steel}
  529: {nodes: [125, 130], type: truss, section: brace, material: steel}
  530: {nodes: [126, 129], type: truss, section: brace, material: steel}
  531: {nodes: [129, 130], type: truss, section: brace, material: steel}
  532: {nodes: [126, 130], type: truss, section: leg, material: steel}
  533: {nodes: [126, 131], type: truss, section: brace, material: steel}
  534: {nodes: [127, 130], type: truss, section: brace, material: steel}
  535: {nodes: [130, 131], type: truss, section: brace, material: steel}
  536: {nodes: [127, 131], type: truss, section: leg, material: steel}
  537: {nodes: [127, 132], type: truss, section: brace, material: steel}
  538: {nodes: [128, 131], type: truss, section: brace, material: steel}
  539: {nodes: [131, 132], type: truss, section: brace, material: steel}
  540: {nodes: [128, 132], type: truss, section: leg, material: steel}
  541: {nodes: [128, 129], type: truss, section: brace, material: steel}
  542: {nodes: [125, 132], type: truss, section: brace, material: steel}
  543: {nodes: [132, 129], type: truss, section: brace, material: steel}
  544: {nodes: [132, 130], type: truss, section: brace, material: steel}
  545: {nodes: [129, 133], type: truss, section: leg, material: steel}
  546: {nodes: [129, 134], type: truss, section: brace, material: steel}
  547: {nodes: [130, 133], type: truss, section: brace, material: steel}
  548: {nodes: [133, 134], type: truss, section: brace, material: steel}
  549: {nodes: [130, 134], type: truss, section: leg, material: steel}
  550: {nodes: [130, 135], type: truss, section: brace, material: steel}
  551: {nodes: [131, 134], type: truss, section: brace, material: steel}
  552: {nodes: [134, 135], type: truss, section: brace, material: steel}
  553: {nodes: [131, 135], type: truss, section: leg, material: steel}
  554: {nodes: [131, 136], type: truss, section: brace, material: steel}
  555: {nodes: [132, 135], type: truss, section: brace, material: steel}
  556: {nodes: [135, 136], type: truss, section: brace, material: steel}
  557: {nodes: [132, 136], type: truss, section: leg, material: steel}
  558: {nodes: [132, 133], type: truss, section: brace, material: steel}
  559: {nodes: [129, 136], type: truss, section: brace, material: steel}
  560: {nodes: [136, 133], type: truss, section: brace, material: steel}
  561: {nodes: [133, 135], type: truss, section: brace, material: steel}
  562: {nodes: [133, 137], type: truss, section: leg, material: steel}
  563: {nodes: [133, 138], type: truss, section: brace, material: steel}
  564: {nodes: [134, 137], type: truss, section: brace, material: steel}
  565: {nodes: [137, 138], type: truss, section: brace, material: steel}
  566: {nodes: [134, 138], type: truss, section: leg, material: steel}
  567: {nodes: [134, 139], type: truss, section: brace, material: steel}
  568: {nodes: [135, 138], type: truss, section: brace, material: steel}
  569: {nodes: [138, 139], type: truss, section: brace, material: steel}
  570: {nodes: [135, 139], type: truss, section: leg, material: steel}
  571: {nodes: [135, 140], type: truss, section: brace, material: steel}
  572: {nodes: [136, 139], type: truss, section: brace, material: steel}
  573: {nodes: [139, 140], type: truss, section: brace, material: steel}
  574: {nodes: [136, 140], type: truss, section: leg, material: steel}
  575: {nodes: [136, 137], type: truss, section: brace, material: steel}
  576: {nodes: [133, 140], type: truss, section: brace, material: steel}
  577: {nodes: [140, 137], type: truss, section: brace, material: steel}
  578: {nodes: [138, 140], type: truss, section: brace, material: steel}
  579: {nodes: [137, 141], type: truss, section: leg, material: steel}
  580: {nodes: [137, 142], type: truss, section: brace, material: steel}
  581: {nodes: [138, 141], type: truss, section: brace, material: steel}
  582: {nodes: [141, 142], type: truss, section: brace, material: steel}
  583: {nodes: [138, 142], type: truss, section: leg, material: steel}
  584: {nodes: [138, 143], type: truss, section: brace, material: steel}
  585: {nodes: [139, 142], type: truss, section: brace, material: steel}
  586: {nodes: [142, 143], type: truss, section: brace, material: steel}
  587: {nodes: [139, 143], type: truss, section: leg, material: steel}
  588: {nodes: [139, 144], type: truss, section: brace, material: steel}
  589: {nodes: [140, 143], type: truss, section: brace, material: steel}
  590: {nodes: [143, 144], type: truss, section: brace, material: steel}
  591: {nodes: [140, 144], type: truss, section: leg, material: steel}
  592: {nodes: [140, 141], type: truss, section: brace, material: steel}
  593: {nodes: [137, 144], type: truss, section: brace, material: steel}
  594: {nodes: [144, 141], type: truss, section: brace, material: steel}
  595: {nodes: [143, 141], type: truss, section: brace, material: steel}
  596: {nodes: [141, 145], type: truss, section: leg, material: steel}
  597: {nodes: [141, 146], type: truss, section: brace, material: steel}
  598: {nodes: [142, 145], type: truss, section: brace, material: steel}
  599: {nodes: [145, 146], type: truss, section: brace, material: steel}
  600: {nodes: [142, 146], type: truss, section: leg, material: steel}
  601: {nodes: [142, 147], type: truss, section: brace, material: steel}
  602: {nodes: [143, 146], type: truss, section: brace, material: steel}
  603: {nodes: [146, 147], type: truss, section: brace, material: steel}
  604: {nodes: [143, 147], type: truss, section: leg, material: steel}
  605: {nodes: [143, 148], type: truss, section: brace, material: steel}
  606: {nodes: [144, 147], type: truss, section: brace, material: steel}
  607: {nodes: [147, 148], type: truss, section: brace, material: steel}
  608: {nodes: [144, 148], type: truss, section: leg, material: steel}
  609: {nodes: [144, 145], type: truss, section: brace, material: steel}
  610: {nodes: [141, 148], type: truss, section: brace, material: steel}
  611: {nodes: [148, 145], type: truss, section: brace, material: steel}
  612: {nodes: [148, 146], type: truss, section: brace, material: steel}
  613: {nodes: [145, 149], type: truss, section: leg, material: steel}
  614: {nodes: [145, 150], type: truss, section: brace, material: steel}
  615: {nodes: [146, 149], type: truss, section: brace, material: steel}
  616: {nodes: [149, 150], type: truss, section: brace, material: steel}
  617: {nodes: [146, 150], type: truss, section: leg, material: steel}
  618: {nodes: [146, 151], type: truss, section: brace, material: steel}
  619: {nodes: [147, 150], type: truss, section: brace, material: steel}
  620: {nodes: [150, 151], type: truss, section: brace, material: steel}
  621: {nodes: [147, 151], type: truss, section: leg, material: steel}
  622: {nodes: [147, 152], type: truss, section: brace, material: steel}
  623: {nodes: [148, 151], type: truss, section: brace, material: steel}
  624: {nodes: [151, 152], type: truss, section: brace, material: steel}
  625: {nodes: [148, 152], type: truss, section: leg, material: steel}
  626: {nodes: [148, 149], type: truss, section: brace, material: steel}
  627: {nodes: [145, 152], type: truss, section: brace, material: steel}
  628: {nodes: [152, 149], type: truss, section: brace, material: steel}
  629: {nodes: [149, 151], type: truss, section: brace, material: steel}
  630: {nodes: [149, 153], type: truss, section: leg, material: steel}
  631: {nodes: [149, 154], type: truss, section: brace, material: steel}
  632: {nodes: [150, 153], type: truss, section: brace, material: steel}
  633: {nodes: [153, 154], type: truss, section: brace, material: steel}
  634: {nodes: [150, 154], type: truss, section: leg, material: steel}
  635: {nodes: [150, 155], type: truss, section: brace, material: steel}
  636: {nodes: [151, 154], type: truss, section: brace, material: steel}
  637: {nodes: [154, 155], type: truss, section: brace, material: steel}
  638: {nodes: [151, 155], type: truss, section: leg, material: steel}
  639: {nodes: [151, 156], type: truss, section: brace, material: steel}
  640: {nodes: [152, 155], type: truss, section: brace, material: steel}
  641: {nodes: [155, 156], type: truss, section: brace, material: steel}
  642: {nodes: [152, 156], type: truss, section: leg, material: steel}
  643: {nodes: [152, 153], type: truss, section: brace, material: steel}
  644: {nodes: [149, 156], type: truss, section: brace, material: steel}
  645: {nodes: [156, 153], type: truss, section: brace, material: steel}
  646: {nodes: [154, 156], type: truss, section: brace, material: steel}
  647: {nodes: [153, 157], type: truss, section: leg, material: steel}
  648: {nodes: [153, 158], type: truss, section: brace, material: steel}
  649: {nodes: [154, 157], type: truss, section: brace, material: steel}
  650: {nodes: [157, 158], type: truss, section: brace, material: steel}
  651: {nodes: [154, 158], type: truss, section: leg, material: steel}
  652: {nodes: [154, 159], type: truss, section: brace, material: steel}
  653: {nodes: [155, 158], type: truss, section: brace, material: steel}
  654: {nodes: [158, 159], type: truss, section: brace, material: steel}
  655: {nodes: [155, 159], type: truss, section: leg, material: steel}
  656: {nodes: [155, 160], type: truss, section: brace, material: steel}
  657: {nodes: [156, 159], type: truss, section: brace, material: steel}
  658: {nodes: [159, 160], type: truss, section: brace, material: steel}
  659: {nodes: [156, 160], type: truss, section: leg, material: steel}
  660: {nodes: [156, 157], type: truss, section: brace, material: steel}
  661: {nodes: [153, 160], type: truss, section: brace, material: steel}
  662: {nodes: [160, 157], type: truss, section: brace, material: steel}
  663: {nodes: [159, 157], type: truss, section: brace, material: steel}
  664: {nodes: [157, 161], type: truss, section: leg, material: steel}
  665: {nodes: [157, 162], type: truss, section: brace, material: steel}
  666: {nodes: [158, 161], type: truss, section: brace, material: steel}
  667: {nodes: [161, 162], type: truss, section: brace, material: steel}
  668: {nodes: [158, 162], type: truss, section: leg, material: steel}
  669: {nodes: [158, 163], type: truss, section: brace, material: steel}
  670: {nodes: [159, 162], type: truss, section: brace, material: steel}
  671: {nodes: [162, 163], type: truss, section: brace, material: steel}
  672: {nodes: [159, 163], type: truss, section: leg, material: steel}
  673: {nodes: [159, 164], type: truss, section: brace, material: steel}
  674: {nodes: [160, 163], type: truss, section: brace, material: steel}
  675: {nodes: [163, 164], type: truss, section: brace, material: steel}
  676: {nodes: [160, 164], type: truss, section: leg, material: steel}
  677: {nodes: [160, 161], type: truss, section: brace, material: steel}
  678: {nodes: [157, 164], type: truss, section: brace, material: steel}
  679: {nodes: [164, 161], type: truss, section: brace, material: steel}
  680: {nodes: [164, 162], type: truss, section: brace, material: steel}
  681: {nodes: [161, 165], type: truss, section: leg, material: steel}
  682: {nodes: [161, 166], type: truss, section: brace, material: steel}
  683: {nodes: [162, 165], type: truss, section: brace, material: steel}
  684: {nodes: [165, 166], type: truss, section: brace, material: steel}
  685: {nodes: [162, 166], type: truss, section: leg, material: steel}
  686: {nodes: [162, 167], type: truss, section: brace, material: steel}
  687: {nodes: [163, 166], type: truss, section: brace, material: steel}
  688: {nodes: [166, 167], type: truss, section: brace, material: steel}
  689: {nodes: [163, 167], type: truss, section: leg, material: steel}
  690: {nodes: [163, 168], type: truss, section: brace, material: steel}
  691: {nodes: [164, 167], type: truss, section: brace, material: steel}
  692: {nodes: [167, 168], type: truss, section: brace, material: steel}
  693: {nodes: [164, 168], type: truss, section: leg, material: steel}
  694: {nodes: [164, 165], type: truss, section: brace, material: steel}
  695: {nodes: [161, 168], type: truss, section: brace, material: steel}
  696: {nodes: [168, 165], type: truss, section: brace, material: steel}
  697: {nodes: [165, 167], type: truss, section: brace, material: steel}
  698: {nodes: [165, 169], type: truss, section: leg, material: steel}
  699: {nodes: [165, 170], type: truss, section: brace, material: steel}
  700: {nodes: [166, 169], type: truss, section: brace, material: steel}
  701: {nodes: [169, 170], type: truss, section: brace, material: steel}
  702: {nodes: [166, 170], type: truss, section: leg, material: steel}
  703: {nodes: [166, 171], type: truss, section: brace, material: steel}
  704: {nodes: [167, 170], type: truss, section: brace, material: steel}
  705: {nodes: [170, 171], type: truss, section: brace, material: steel}
  706: {nodes: [167, 171], type: truss, section: leg, material: steel}
  707: {nodes: [167, 172], type: truss, section: brace, material: steel}
  708: {nodes: [168, 171], type: truss, section: brace, material: steel}
  709: {nodes: [171, 172], type: truss, section: brace, material: steel}
  710: {nodes: [168, 172], type: truss, section: leg, material: steel}
  711: {nodes: [168, 169], type: truss, section: brace, material: steel}
  712: {nodes: [165, 172], type: truss, section: brace, material: steel}
  713: {nodes: [172, 169], type: truss, section: brace, material: steel}
  714: {nodes: [170, 172], type: truss, section: brace, material: steel}
  715: {nodes: [169, 173], type: truss, section: leg, material: steel}
  716: {nodes: [169, 174], type: truss, section: brace, material: steel}
  717: {nodes: [170, 173], type: truss, section: brace, material: steel}
  718: {nodes: [173, 174], type: truss, section: brace, material: steel}
  719: {nodes: [170, 174], type: truss, section: leg, material: steel}
  720: {nodes: [170, 175], type: truss, section: brace, material: steel}
  721: {nodes: [171, 174], type: truss, section: brace, material: steel}
  722: {nodes: [174, 175], type: truss, section: brace, material: steel}
  723: {nodes: [171, 175], type: truss, section: leg, material: steel}
  724: {nodes: [171, 176], type: truss, section: brace, material: steel}
  725: {nodes: [172, 175], type: truss, section: brace, material: steel}
  726: {nodes: [175, 176], type: truss, section: brace, material: steel}
  727: {nodes: [172, 176], type: truss, section: leg, material: steel}
  728: {nodes: [172, 173], type: truss, section: brace, material: steel}
  729: {nodes: [169, 176], type: truss, section: brace, material: steel}
  730: {nodes: [176, 173], type: truss, section: brace, material: steel}
  731: {nodes: [175, 173], type: truss, section: brace, material: steel}
  732: {nodes: [173, 177], type: truss, section: leg, material: steel}
  733: {nodes: [173, 178], type: truss, section: brace, material: steel}
  734: {nodes: [174, 177], type: truss, section: brace, material: steel}
  735: {nodes: [177, 178], type: truss, section: brace, material: steel}
  736: {nodes: [174, 178], type: truss, section: leg, material: steel}
  737: {nodes: [174, 179], type: truss, section: brace, material: steel}
  738: {nodes: [175, 178], type: truss, section: brace, material: steel}
  739: {nodes: [178, 179], type: truss, section: brace, material: steel}
  740: {nodes: [175, 179], type: truss, section: leg, material: steel}
  741: {nodes: [175, 180], type: truss, section: brace, material: steel}
  742: {nodes: [176, 179], type: truss, section: brace, material: steel}
  743: {nodes: [179, 180], type: truss, section: brace, material: steel}
  744: {nodes: [176, 180], type: truss, section: leg, material: steel}
  745: {nodes: [176, 177], type: truss, section: brace, material: steel}
  746: {nodes: [173, 180], type: truss, section: brace, material: steel}
  747: {nodes: [180, 177], type: truss, section: brace, material: steel}
  748: {nodes: [180, 178], type: truss, section: brace, material: steel}
  749: {nodes: [177, 181], type: truss, section: leg, material: steel}
  750: {nodes: [177, 182], type: truss, section: brace, material: steel}
  751: {nodes: [178, 181], type: truss, section: brace, material: steel}
  752: {nodes: [181, 182], type: truss, section: brace, material: steel}
  753: {nodes: [178, 182], type: truss, section: leg, material: steel}
  754: {nodes: [178, 183], type: truss, section: brace, material: steel}
  755: {nodes: [179, 182], type: truss, section: brace, material: steel}
  756: {nodes: [182, 183], type: truss, section: brace, material: steel}
  757: {nodes: [179, 183], type: truss, section: leg, material: steel}
  758: {nodes: [179, 184], type: truss, section: brace, material: steel}
  759: {nodes: [180, 183], type: truss, section: brace, material: steel}
  760: {nodes: [183, 184], type: truss, section: brace, material: steel}
  761: {nodes: [180, 184], type: truss, section: leg, material: steel}
  762: {nodes: [180, 181], type: truss, section: brace, material: steel}
  763: {nodes: [177, 184], type: truss, section: brace, material: steel}
  764: {nodes: [184, 181], type: truss, section: brace, material: steel}
  765: {nodes: [181, 183], type: truss, section: brace, material: steel}
  766: {nodes: [181, 185], type: truss, section: leg, material: steel}
  767: {nodes: [181, 186], type: truss, section: brace, material: steel}
  768: {nodes: [182, 185], type: truss, section: brace, material: steel}
  769: {nodes: [185, 186], type: truss, section: brace, material: steel}
  770: {nodes: [182, 186], type: truss, section: leg, material: steel}
  771: {nodes: [182, 187], type: truss, section: brace, material: steel}
  772: {nodes: [183, 186], type: truss, section: brace, material: steel}
  773: {nodes: [186, 187], type: truss, section: brace, material: steel}
  774: {nodes: [183, 187], type: truss, section: leg, material: steel}
  775: {nodes: [183, 188], type: truss, section: brace, material: steel}
  776: {nodes: [184, 187], type: truss, section: brace, material: steel}
  777: {nodes: [187, 188], type: truss, section: brace, material: steel}
  778: {nodes: [184, 188], type: truss, section: leg, material: steel}
  779: {nodes: [184, 185], type: truss, section: brace, material: steel}
  780: {nodes: [181, 188], type: truss, section: brace, material: steel}
  781: {nodes: [188, 185], type: truss, section: brace, material: steel}
  782: {nodes: [186, 188], type: truss, section: brace, material: steel}
  783: {nodes: [185, 189], type: truss, section: leg, material: steel}
  784: {nodes: [185, 190], type: truss, section: brace, material: steel}
  785: {nodes: [186, 189], type: truss, section: brace, material: steel}
  786: {nodes: [189, 190], type: truss, section: brace, material: steel}
  787: {nodes: [186, 190], type: truss, section: leg, material: steel}
  788: {nodes: [186, 191], type: truss, section: brace, material: steel}
  789: {nodes: [187, 190], type: truss, section: brace, material: steel}
  790: {nodes: [190, 191], type: truss, section: brace, material: steel}
  791: {nodes: [187, 191], type: truss, section: leg, material: steel}
  792: {nodes: [187, 192], type: truss, section: brace, material: steel}
  793: {nodes: [188, 191], type: truss, section: brace, material: steel}
  794: {nodes: [191, 192], type: truss, section: brace, material: steel}
  795: {nodes: [188, 192], type: truss, section: leg, material: steel}
  796: {nodes: [188, 189], type: truss, section: brace, material: steel}
  797: {nodes: [185, 192], type: truss, section: brace, material: steel}
  798: {nodes: [192, 189], type: truss, section: brace, material: steel}
  799: {nodes: [191, 189], type: truss, section: brace, material: steel}
  800: {nodes: [189, 193], type: truss, section: leg, material: steel}
  801: {nodes: [189, 194], type: truss, section: brace, material: steel}
  802: {nodes: [190, 193], type: truss, section: brace, material: steel}
  803: {nodes: [193, 194], type: truss, section: brace, material: steel}
  804: {nodes: [190, 194], type: truss, section: leg, material: steel}
  805: {nodes: [190, 195], type: truss, section: brace, material: steel}
  806: {nodes: [191, 194], type: truss, section: brace, material: steel}
  807: {nodes: [194, 195], type: truss, section: brace, material: steel}
  808: {nodes: [191, 195], type: truss, section: leg, material: steel}
  809: {nodes: [191, 196], type: truss, section: brace, material: steel}
  810: {nodes: [192, 195], type: truss, section: brace, material: steel}
  811: {nodes: [195, 196], type: truss, section: brace, material: steel}
  812: {nodes: [192, 196], type: truss, section: leg, material: steel}
  813: {nodes: [192, 193], type: truss, section: brace, material: steel}
  814: {nodes: [189, 196], type: truss, section: brace, material: steel}
  815: {nodes: [196, 193], type: truss, section: brace, material: steel}
  816: {nodes: [196, 194], type: truss, section: brace, material: steel}
  817: {nodes: [193, 197], type: truss, section: leg, material: steel}
  818: {nodes: [193, 198], type: truss, section: brace, material: steel}
  819: {nodes: [194, 197], type: truss, section: brace, material: steel}
  820: {nodes: [197, 198], type: truss, section: brace, material: steel}
  821: {nodes: [194, 198], type: truss, section: leg, material: steel}
  822: {nodes: [194, 199], type: truss, section: brace, material: steel}
  823: {nodes: [195, 198], type: truss, section: brace, material: steel}
  824: {nodes: [198, 199], type: truss, section: brace, material: steel}
  825: {nodes: [195, 199], type: truss, section: leg, material: steel}
  826: {nodes: [195, 200], type: truss, section: brace, material: steel}
  827: {nodes: [196, 199], type: truss, section: brace, material: steel}
  828: {nodes: [199, 200], type: truss, section: brace, material: steel}
  829: {nodes: [196, 200], type: truss, section: leg, material: steel}
  830: {nodes: [196, 197], type: truss, section: brace, material: steel}
  831: {nodes: [193, 200], type: truss, section: brace, material: steel}
  832: {nodes: [200, 197], type: truss, section: brace, material: steel}
  833: {nodes: [197, 199], type: truss, section: brace, material: steel}
  834: {nodes: [197, 201], type: truss, section: leg, material: steel}
  835: {nodes: [197, 202], type: truss, section: brace, material: steel}
  836: {nodes: [198, 201], type: truss, section: brace, material: steel}
  837: {nodes: [201, 202], type: truss, section: brace, material: steel}
  838: {nodes: [198, 202], type: truss, section: leg, material: steel}
  839: {nodes: [198, 203], type: truss, section: brace, material: steel}
  840: {nodes: [199, 202], type: truss, section: brace, material: steel}
  841: {nodes: [202, 203], type: truss, section: brace, material: steel}
  842: {nodes: [199, 203], type: truss, section: leg, material: steel}
  843: {nodes: [199, 204], type: truss, section: brace, material: steel}
  844: {nodes: [200, 203], type: truss, section: brace, material: steel}
  845: {nodes: [203, 204], type: truss, section: brace, material: steel}
  846: {nodes: [200, 204], type: truss, section: leg, material: steel}
  847: {nodes: [200, 201], type: truss, section: brace, material: steel}
  848: {nodes: [197, 204], type: truss, section: brace, material: steel}
  849: {nodes: [204, 201], type: truss, section: brace, material: steel}
  850: {nodes: [202, 204], type: truss, section: brace, material: steel}
  851: {nodes: [201, 205], type: truss, section: leg, material: steel}
  852: {nodes: [201, 206], type: truss, section: brace, material: steel}
  853: {nodes: [202, 205], type: truss, section: brace, material: steel}
  854: {nodes: [205, 206], type: truss, section: brace, material: steel}
  855: {nodes: [202, 206], type: truss, section: leg, material: steel}
  856: {nodes: [202, 207], type: truss, section: brace, material: steel}
  857: {nodes: [203, 206], type: truss, section: brace, material: steel}
  858: {nodes: [206, 207], type: truss, section: brace, material: steel}
  859: {nodes: [203, 207], type: truss, section: leg, material: steel}
  860: {nodes: [203, 208], type: truss, section: brace, material: steel}
  861: {nodes: [204, 207], type: truss, section: brace, material: steel}
  862: {nodes: [207, 208], type: truss, section: brace, material: steel}
  863: {nodes: [204, 208], type: truss, section: leg, material: steel}
  864: {nodes: [204, 205], type: truss, section: brace, material: steel}
  865: {nodes: [201, 208], type: truss, section: brace, material: steel}
  866: {nodes: [208, 205], type: truss, section: brace, material: steel}
  867: {nodes: [207, 205], type: truss, section: brace, material: steel}
  868: {nodes: [205, 209], type: truss, section: leg, material: steel}
  869: {nodes: [205, 210], type: truss, section: brace, material: steel}
  870: {nodes: [206, 209], type: truss, section: brace, material: steel}
  871: {nodes: [209, 210], type: truss, section: brace, material: steel}
  872: {nodes: [206, 210], type: truss, section: leg, material: steel}
  873: {nodes: [206, 211], type: truss, section: brace, material: steel}
  874: {nodes: [207, 210], type: truss, section: brace, material: steel}
  875: {nodes: [210, 211], type: truss, section: brace, material: steel}
  876: {nodes: [207, 211], type: truss, section: leg, material: steel}
  877: {nodes: [207, 212], type: truss, section: brace, material: steel}
  878: {nodes: [208, 211], type: truss, section: brace, material: steel}
  879: {nodes: [211, 212], type: truss, section: brace, material: steel}
  880: {nodes: [208, 212], type: truss, section: leg, material: steel}
  881: {nodes: [208, 209], type: truss, section: brace, material: steel}
  882: {nodes: [205, 212], type: truss, section: brace, material: steel}
  883: {nodes: [212, 209], type: truss, section: brace, material: steel}
  884: {nodes: [212, 210], type: truss, section: brace, material: steel}
  885: {nodes: [209, 213], type: truss, section: leg, material: steel}
  886: {nodes: [209, 214], type: truss, section: brace, material: steel}
  887: {nodes: [210, 213], type: truss, section: brace, material: steel}
  888: {nodes: [213, 214], type: truss, section: brace, material: steel}
  889: {nodes: [210, 214], type: truss, section: leg, material: steel}
  890: {nodes: [210, 215], type: truss, section: brace, material: steel}
  891: {nodes: [211, 214], type: truss, section: brace, material: steel}
  892: {nodes: [214, 215], type: truss, section: brace, material: steel}
  893: {nodes: [211, 215], type: truss, section: leg, material: steel}
  894: {nodes: [211, 216], type: truss, section: brace, material: steel}
  895: {nodes: [212, 215], type: truss, section: brace, material: steel}
  896: {nodes: [215, 216], type: truss, section: brace, material: steel}
  897: {nodes: [212, 216], type: truss, section: leg, material: steel}
  898: {nodes: [212, 213], type: truss, section: brace, material: steel}
  899: {nodes: [209, 216], type: truss, section: brace, material: steel}
  900: {nodes: [216, 213], type: truss, section: brace, material: steel}
  901: {nodes: [213, 215], type: truss, section: brace, material: steel}
  902: {nodes: [213, 217], type: truss, section: leg, material: steel}
  903: {nodes: [213, 218], type: truss, section: brace, material: steel}
  904: {nodes: [214, 217], type: truss, section: brace, material: steel}
  905: {nodes: [217, 218], type: truss, section: brace, material: steel}
  906: {nodes: [214, 218], type: truss, section: leg, material: steel}
  907: {nodes: [214, 219], type: truss, section: brace, material: steel}
  908: {nodes: [215, 218], type: truss, section: brace, material: steel}
  909: {nodes: [218, 219], type: truss, section: brace, material: steel}
  910: {nodes: [215, 219], type: truss, section: leg, material: steel}
  911: {nodes: [215, 220], type: truss, section: brace, material: steel}
  912: {nodes: [216, 219], type: truss, section: brace, material: steel}
  913: {nodes: [219, 220], type: truss, section: brace, material: steel}
  914: {nodes: [216, 220], type: truss, section: leg, material: steel}
  915: {nodes: [216, 217], type: truss, section: brace, material: steel}
  916: {nodes: [213, 220], type: truss, section: brace, material: steel}
  917: {nodes: [220, 217], type: truss, section: brace, material: steel}
  918: {nodes: [218, 220], type: truss, section: brace, material: steel}
  919: {nodes: [217, 221], type: truss, section: leg, material: steel}
  920: {nodes: [217, 222], type: truss, section: brace, material: steel}
  921: {nodes: [218, 221], type: truss, section: brace, material: steel}
  922: {nodes: [221, 222], type: truss, section: brace, material: steel}
  923: {nodes: [218, 222], type: truss, section: leg, material: steel}
  924: {nodes: [218, 223], type: truss, section: brace, material: steel}
  925: {nodes: [219, 222], type: truss, section: brace, material: steel}
  926: {nodes: [222, 223], type: truss, section: brace, material: steel}
  927: {nodes: [219, 223], type: truss, section: leg, material: steel}
  928: {nodes: [219, 224], type: truss, section: brace, material: steel}
  929: {nodes: [220, 223], type: truss, section: brace, material: steel}
  930: {nodes: [223, 224], type: truss, section: brace, material: steel}
  931: {nodes: [220, 224], type: truss, section: leg, material: steel}
  932: {nodes: [220, 221], type: truss, section: brace, material: steel}
  933: {nodes: [217, 224], type: truss, section: brace, material: steel}
  934: {nodes: [224, 221], type: truss, section: brace, material: steel}
  935: {nodes: [223, 221], type: truss, section: brace, material: steel}
  936: {nodes: [221, 225], type: truss, section: leg, material: steel}
  937: {nodes: [221, 226], type: truss, section: brace, material: steel}
  938: {nodes: [222, 225], type: truss, section: brace, material: steel}
  939: {nodes: [225, 226], type: truss, section: brace, material: steel}
  940: {nodes: [222, 226], type: truss, section: leg, material: steel}
  941: {nodes: [222, 227], type: truss, section: brace, material: steel}
  942: {nodes: [223, 226], type: truss, section: brace, material: steel}
  943: {nodes: [226, 227], type: truss, section: brace, material: steel}
  944: {nodes: [223, 227], type: truss, section: leg, material: steel}
  945: {nodes: [223, 228], type: truss, section: brace, material: steel}
  946: {nodes: [224, 227], type: truss, section: brace, material: steel}
  947: {nodes: [227, 228], type: truss, section: brace, material: steel}
  948: {nodes: [224, 228], type: truss, section: leg, material: steel}
  949: {nodes: [224, 225], type: truss, section: brace, material: steel}
  950: {nodes: [221, 228], type: truss, section: brace, material: steel}
  951: {nodes: [228, 225], type: truss, section: brace, material: steel}
  952: {nodes: [228, 226], type: truss, section: brace, material: steel}
  953: {nodes: [225, 229], type: truss, section: leg, material: steel}
  954: {nodes: [225, 230], type: truss, section: brace, material: steel}
  955: {nodes: [226, 229], type: truss, section: brace, material: steel}
  956: {nodes: [229, 230], type: truss, section: brace, material: steel}
  957: {nodes: [226, 230], type: truss, section: leg, material: steel}
  958: {nodes: [226, 231], type: truss, section: brace, material: steel}
  959: {nodes: [227, 230], type: truss, section: brace, material: steel}
  960: {nodes: [230, 231], type: truss, section: brace, material: steel}
  961: {nodes: [227, 231], type: truss, section: leg, material: steel}
  962: {nodes: [227, 232], type: truss, section: brace, material: steel}
  963: {nodes: [228, 231], type: truss, section: brace, material: steel}
  964: {nodes: [231, 232], type: truss, section: brace, material: steel}
  965: {nodes: [228, 232], type: truss, section: leg, material: steel}
  966: {nodes: [228, 229], type: truss, section: brace, material: steel}
  967: {nodes: [225, 232], type: truss, section: brace, material: steel}
  968: {nodes: [232, 229], type: truss, section: brace, material: steel}
  969: {nodes: [229, 231], type: truss, section: brace, material: steel}
  970: {nodes: [229, 233], type: truss, section: leg, material: steel}
  971: {nodes: [229, 234], type: truss, section: brace, material: steel}
  972: {nodes: [230, 233], type: truss, section: brace, material: steel}
  973: {nodes: [233, 234], type: truss, section: brace, material: steel}
  974: {nodes: [230, 234], type: truss, section: leg, material: steel}
  975: {nodes: [230, 235], type: truss, section: brace, material: steel}
  976: {nodes: [231, 234], type: truss, section: brace, material: steel}
  977: {nodes: [234, 235], type: truss, section: brace, material: steel}
  978: {nodes: [231, 235], type: truss, section: leg, material: steel}
  979: {nodes: [231, 236], type: truss, section: brace, material: steel}
  980: {nodes: [232, 235], type: truss, section: brace, material: steel}
  981: {nodes: [235, 236], type: truss, section: brace, material: steel}
  982: {nodes: [232, 236], type: truss, section: leg, material: steel}
  983: {nodes: [232, 233], type: truss, section: brace, material: steel}
  984: {nodes: [229, 236], type: truss, section: brace, material: steel}
  985: {nodes: [236, 233], type: truss, section: brace, material: steel}
  986: {nodes: [234, 236], type: truss, section: brace, material: steel}
  987: {nodes: [233, 237], type: truss, section: leg, material: steel}
  988: {nodes: [233, 238], type: truss, section: brace, material: steel}
  989: {nodes: [234, 237], type: truss, section: brace, material: steel}
  990: {nodes: [237, 238], type: truss, section: brace, material: steel}
  991: {nodes: [234, 238], type: truss, section: leg, material: steel}
  992: {nodes: [234, 239], type: truss, section: brace, material: steel}
  993: {nodes: [235, 238], type: truss, section: brace, material: steel}
  994: {nodes: [238, 239], type: truss, section: brace, material: steel}
  995: {nodes: [235, 239], type: truss, section: leg, material: steel}
  996: {nodes: [235, 240], type: truss, section: brace, material: steel}
  997: {nodes: [236, 239], type: truss, section: brace, material: steel}
  998: {nodes: [239, 240], type: truss, section: brace, material: steel}
  999: {nodes: [236, 240], type: truss, section: leg, material: steel}
  1000: {nodes: [236, 237], type: truss, section: brace, material: steel}
  1001: {nodes: [233, 240], type: truss, section: brace, material: steel}
  1002: {nodes: [240, 237], type: truss, section: brace, material: steel}
  1003: {nodes: [239, 237], type: truss, section: brace, material: steel}
  1004: {nodes: [237, 241], type: truss, section: leg, material: steel}
  1005: {nodes: [237, 242], type: truss, section: brace, material: steel}
  1006: {nodes: [238, 241], type: truss, section: brace, material: steel}
  1007: {nodes: [241, 242], type: truss, section: brace, material: steel}
  1008: {nodes: [238, 242], type: truss, section: leg, material: steel}
  1009: {nodes: [238, 243], type: truss, section: brace, material: steel}
  1010: {nodes: [239, 242], type: truss, section: brace, material: steel}
  1011: {nodes: [242, 243], type: truss, section: brace, material: steel}
  1012: {nodes: [239, 243], type: truss, section: leg, material: steel}
  1013: {nodes: [239, 244], type: truss, section: brace, material: steel}
  1014: {nodes: [240, 243], type: truss, section: brace, material: steel}
  1015: {nodes: [243, 244], type: truss, section: brace, material: steel}
  1016: {nodes: [240, 244], type: truss, section: leg, material: steel}
  1017: {nodes: [240, 241], type: truss, section: brace, material: steel}
  1018: {nodes: [237, 244], type: truss, section: brace, material: steel}
  1019: {nodes: [244, 241], type: truss, section: brace, material: steel}
  1020: {nodes: [244, 242], type: truss, section: brace, material: steel}
groups:
  legs: [1, 5, 9, 13, 18, 22, 26, 30, 35, 39, 43, 47, 52, 56, 60, 64, 69, 73, 77, 81, 86, 90, 94, 98, 103, 107,
    111, 115, 120, 124, 128, 132, 137, 141, 145, 149, 154, 158, 162, 166, 171, 175, 179, 183, 188, 192, 196, 200,
    205, 209, 213, 217, 222, 226, 230, 234, 239, 243, 247, 251, 256, 260, 264, 268, 273, 277, 281, 285, 290, 294,
    298, 302, 307, 311, 315, 319, 324, 328, 332, 336, 341, 345, 349, 353, 358, 362, 366, 370, 375, 379, 383, 387,
    392, 396, 400, 404, 409, 413, 417, 421, 426, 430, 434, 438, 443, 447, 451, 455, 460, 464, 468, 472, 477, 481,
    485, 489, 494, 498, 502, 506, 511, 515, 519, 523, 528, 532, 536, 540, 545, 549, 553, 557, 562, 566, 570, 574,
    579, 583, 587, 591, 596, 600, 604, 608, 613, 617, 621, 625, 630, 634, 638, 642, 647, 651, 655, 659, 664, 668,
    672, 676, 681, 685, 689, 693, 698, 702, 706, 710, 715, 719, 723, 727, 732, 736, 740, 744, 749, 753, 757, 761,
    766, 770, 774, 778, 783, 787, 791, 795, 800, 804, 808, 812, 817, 821, 825, 829, 834, 838, 842, 846, 851, 855,
    859, 863, 868, 872, 876, 880, 885, 889, 893, 897, 902, 906, 910, 914, 919, 923, 927, 931, 936, 940, 944, 948,
    953, 957, 961, 965, 970, 974, 978, 982, 987, 991, 995, 999, 1004, 1008, 1012, 1016]
  braces: [2, 3, 4, 6, 7, 8, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 23, 24, 25, 27, 28, 29, 31, 32, 33, 34, 36,
    37, 38, 40, 41, 42, 44, 45, 46, 48, 49, 50, 51, 53, 54, 55, 57, 58, 59, 61, 62, 63, 65, 66, 67, 68, 70, 71,
    72, 74, 75, 76, 78, 79, 80, 82, 83, 84, 85, 87, 88, 89, 91, 92, 93, 95, 96, 97, 99, 100, 101, 102, 104, 105,
    106, 108, 109, 110, 112, 113, 114, 116, 117, 118, 119, 121, 122, 123, 125, 126, 127, 129, 130, 131, 133, 134,
    135, 136, 138, 139, 140, 142, 143, 144, 146, 147, 148, 150, 151, 152, 153, 155, 156, 157, 159, 160, 161, 163,
    164, 165, 167, 168, 169, 170, 172, 173, 174, 176, 177, 178, 180, 181, 182, 184, 185, 186, 187, 189, 190, 191,
    193, 194, 195, 197, 198, 199, 201, 202, 203, 204, 206, 207, 208, 210, 211, 212, 214, 215, 216, 218, 219, 220,
    221, 223, 224, 225, 227, 228, 229, 231, 232, 233, 235, 236, 237, 238, 240, 241, 242, 244, 245, 246, 248, 249,
    250, 252, 253, 254, 255, 257, 258, 259, 261, 262, 263, 265, 266, 267, 269, 270, 271, 272, 274, 275, 276, 278,
    279, 280, 282, 283, 284, 286, 287, 288, 289, 291, 292, 293, 295, 296, 297, 299, 300, 301, 303, 304, 305, 306,
    308, 309, 310, 312, 313, 314, 316, 317, 318, 320, 321, 322, 323, 325, 326, 327, 329, 330, 331, 333, 334, 335,
    337, 338, 339, 340, 342, 343, 344, 346, 347, 348, 350, 351, 352, 354, 355, 356, 357, 359, 360, 361, 363, 364,
    365, 367, 368, 369, 371, 372, 373, 374, 376, 377, 378, 380, 381, 382, 384, 385, 386, 388, 389, 390, 391, 393,
    394, 395, 397, 398, 399, 401, 402, 403, 405, 406, 407, 408, 410, 411, 412, 414, 415, 416, 418, 419, 420, 422,
    423, 424, 425, 427, 428, 429, 431, 432, 433, 435, 436, 437, 439, 440, 441, 442, 444, 445, 446, 448, 449, 450,
    452, 453, 454, 456, 457, 458, 459, 461, 462, 463, 465, 466, 467, 469, 470, 471, 473, 474, 475, 476, 478, 479,
    480, 482, 483, 484, 486, 487, 488, 490, 491, 492, 493, 495, 496, 497, 499, 500, 501, 503, 504, 505, 507, 508,
    509, 510, 512, 513, 514, 516, 517, 518, 520, 521, 522, 524, 525, 526, 527, 529, 530, 531, 533, 534, 535, 537,
    538, 539, 541, 542, 543, 544, 546, 547, 548, 550, 551, 552, 554, 555, 556, 558, 559, 560, 561, 563, 564, 565,
    567, 568, 569, 571, 572, 573, 575, 576, 577, 578, 580, 581, 582, 584, 585, 586, 588, 589, 590, 592, 593, 594,
    595, 597, 598, 599, 601, 602, 603, 605, 606, 607, 609, 610, 611, 612, 614, 615, 616, 618, 619, 620, 622, 623,
    624, 626, 627, 628, 629, 631, 632, 633, 635, 636, 637, 639, 640, 641, 643, 644, 645, 646, 648, 649, 650, 652,
    653, 654, 656, 657, 658, 660, 661, 662, 663, 665, 666, 667, 669, 670, 671, 673, 674, 675, 677, 678, 679, 680,
    682, 683, 684, 686, 687, 688, 690, 691, 692, 694, 695, 696, 697, 699, 700, 701, 703, 704, 705, 707, 708, 709,
    711, 712, 713, 714, 716, 717, 718, 720, 721, 722, 724, 725, 726, 728, 729, 730, 731, 733, 734, 735, 737, 738,
    739, 741, 742, 743, 745, 746, 747, 748, 750, 751, 752, 754, 755, 756, 758, 759, 760, 762, 763, 764, 765, 767,
    768, 769, 771, 772, 773, 775, 776, 777, 779, 780, 781, 782, 784, 785, 786, 788, 789, 790, 792, 793, 794, 796,
    797, 798, 799, 801, 802, 803, 805, 806, 807, 809, 810, 811, 813, 814, 815, 816, 818, 819, 820, 822, 823, 824,
    826, 827, 828, 830, 831, 832, 833, 835, 836, 837, 839, 840, 841, 843, 844, 845, 847, 848, 849, 850, 852, 853,
    854, 856, 857, 858, 860, 861, 862, 864, 865, 866, 867, 869, 870, 871, 873, 874, 875, 877, 878, 879, 881, 882,
    883, 884, 886, 887, 888, 890, 891, 892, 894, 895, 896, 898, 899, 900, 901, 903, 904, 905, 907, 908, 909, 911,
    912, 913, 915, 916, 917, 918, 920, 921, 922, 924, 925, 926, 928, 929, 930, 932, 933, 934, 935, 937, 938, 939,
    941, 942, 943, 945, 946, 947, 949, 950, 951, 952, 954, 955, 956, 958, 959, 960, 962, 963, 964, 966, 967, 968,
    969, 971, 972, 973, 975, 976, 977, 979, 980, 981, 983, 984, 985, 986, 988, 989, 990, 992, 993, 994, 996, 997,
    998, 1000, 1001, 1002, 1003, 1005, 1006, 1007, 1009, 1010, 1011, 1013, 1014, 1015, 1017, 1018, 1019, 1020]
node_groups:
  exposed: [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29,
    30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55,
    56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81,
    82, 83, 84, 85, 86, 87, 88, 89, 90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 100, 101, 102, 103, 104, 105,
    106, 107, 108, 109, 110, 111, 112, 113, 114, 115, 116, 117, 118, 119, 120, 121, 122, 123, 124, 125, 126,
    127, 128, 129, 130, 131, 132, 133, 134, 135, 136, 137, 138, 139, 140, 141, 142, 143, 144, 145, 146, 147,
    148, 149, 150, 151, 152, 153, 154, 155, 156, 157, 158, 159, 160, 161, 162, 163, 164, 165, 166, 167, 168,
    169, 170, 171, 172, 173, 174, 175, 176, 177, 178, 179, 180, 181, 182, 183, 184, 185, 186, 187, 188, 189,
    190, 191, 192, 193, 194, 195, 196, 197, 198, 199, 200, 201, 202, 203, 204, 205, 206, 207, 208, 209, 210,
    211, 212, 213, 214, 215, 216, 217, 218, 219, 220, 221, 222, 223, 224, 225, 226, 227, 228, 229, 230, 231,
    232, 233, 234, 235, 236, 237, 238, 239, 240, 241, 242, 243, 244]
supports: {1: pinned, 2: pinned, 3: pinned, 4: pinned}
masses: {241: 300, 242: 400, 243: 500, 244: 600}
damping:
  rayleigh: {ratio: 0.02, modes: [1, 4]}
