\ Four trucks each carry one kind of goods. Which of 24 orders should go on which truck?
Maximize
 profit: 361 o1_t1 + 629 o2_t1 + 480 o3_t1 + 298 o4_t1 + 333 o5_t1 + 454 o6_t1 + 557 o7_t1 + 208 o8_t1
    + 436 o9_t1 + 438 o10_t1 + 459 o11_t1 + 633 o12_t1 + 308 o13_t1 + 523 o14_t1 + 434 o15_t1 + 334 o16_t1
    + 345 o17_t1 + 249 o18_t1 + 464 o19_t1 + 518 o20_t1 + 414 o21_t1 + 594 o22_t1 + 116 o23_t1 + 625 o24_t1
    + 361 o1_t2 + 629 o2_t2 + 480 o3_t2 + 298 o4_t2 + 333 o5_t2 + 454 o6_t2 + 557 o7_t2 + 208 o8_t2
    + 436 o9_t2 + 438 o10_t2 + 459 o11_t2 + 633 o12_t2 + 308 o13_t2 + 523 o14_t2 + 434 o15_t2 + 334 o16_t2
    + 345 o17_t2 + 249 o18_t2 + 464 o19_t2 + 518 o20_t2 + 414 o21_t2 + 594 o22_t2 + 116 o23_t2 + 625 o24_t2
    + 361 o1_t3 + 629 o2_t3 + 480 o3_t3 + 298 o4_t3 + 333 o5_t3 + 454 o6_t3 + 557 o7_t3 + 208 o8_t3
    + 436 o9_t3 + 438 o10_t3 + 459 o11_t3 + 633 o12_t3 + 308 o13_t3 + 523 o14_t3 + 434 o15_t3 + 334 o16_t3
    + 345 o17_t3 + 249 o18_t3 + 464 o19_t3 + 518 o20_t3 + 414 o21_t3 + 594 o22_t3 + 116 o23_t3 + 625 o24_t3
    + 361 o1_t4 + 629 o2_t4 + 480 o3_t4 + 298 o4_t4 + 333 o5_t4 + 454 o6_t4 + 557 o7_t4 + 208 o8_t4
    + 436 o9_t4 + 438 o10_t4 + 459 o11_t4 + 633 o12_t4 + 308 o13_t4 + 523 o14_t4 + 434 o15_t4 + 334 o16_t4
    + 345 o17_t4 + 249 o18_t4 + 464 o19_t4 + 518 o20_t4 + 414 o21_t4 + 594 o22_t4 + 116 o23_t4 + 625 o24_t4
Subject To
 order1: o1_t1 + o1_t2 + o1_t3 + o1_t4 <= 1
 order2: o2_t1 + o2_t2 + o2_t3 + o2_t4 <= 1
 order3: o3_t1 + o3_t2 + o3_t3 + o3_t4 <= 1
 order4: o4_t1 + o4_t2 + o4_t3 + o4_t4 <= 1
 order5: o5_t1 + o5_t2 + o5_t3 + o5_t4 <= 1
 order6: o6_t1 + o6_t2 + o6_t3 + o6_t4 <= 1
 order7: o7_t1 + o7_t2 + o7_t3 + o7_t4 <= 1
 order8: o8_t1 + o8_t2 + o8_t3 + o8_t4 <= 1
 order9: o9_t1 + o9_t2 + o9_t3 + o9_t4 <= 1
 order10: o10_t1 + o10_t2 + o10_t3 + o10_t4 <= 1
 order11: o11_t1 + o11_t2 + o11_t3 + o11_t4 <= 1
 order12: o12_t1 + o12_t2 + o12_t3 + o12_t4 <= 1
 order13: o13_t1 + o13_t2 + o13_t3 + o13_t4 <= 1
 order14: o14_t1 + o14_t2 + o14_t3 + o14_t4 <= 1
 order15: o15_t1 + o15_t2 + o15_t3 + o15_t4 <= 1
 order16: o16_t1 + o16_t2 + o16_t3 + o16_t4 <= 1
 order17: o17_t1 + o17_t2 + o17_t3 + o17_t4 <= 1
 order18: o18_t1 + o18_t2 + o18_t3 + o18_t4 <= 1
 order19: o19_t1 + o19_t2 + o19_t3 + o19_t4 <= 1
 order20: o20_t1 + o20_t2 + o20_t3 + o20_t4 <= 1
 order21: o21_t1 + o21_t2 + o21_t3 + o21_t4 <= 1
 order22: o22_t1 + o22_t2 + o22_t3 + o22_t4 <= 1
 order23: o23_t1 + o23_t2 + o23_t3 + o23_t4 <= 1
 order24: o24_t1 + o24_t2 + o24_t3 + o24_t4 <= 1
 kind_t1: chilled_t1 + frozen_t1 + dry_t1 <= 1
 load_chilled_t1: 445 o1_t1 + 790 o2_t1 + 713 o3_t1 + 182 o4_t1 + 265 o5_t1 + 723 o6_t1 + 608 o7_t1
    + 259 o8_t1 - 900 chilled_t1 <= 0
 load_frozen_t1: 430 o9_t1 + 396 o10_t1 + 472 o11_t1 + 612 o12_t1 + 212 o13_t1 + 682 o14_t1 + 280 o15_t1
    + 123 o16_t1 - 900 frozen_t1 <= 0
 load_dry_t1: 392 o17_t1 + 334 o18_t1 + 523 o19_t1 + 813 o20_t1 + 353 o21_t1 + 614 o22_t1 + 145 o23_t1
    + 652 o24_t1 - 900 dry_t1 <= 0
 kind_t2: chilled_t2 + frozen_t2 + dry_t2 <= 1
 load_chilled_t2: 445 o1_t2 + 790 o2_t2 + 713 o3_t2 + 182 o4_t2 + 265 o5_t2 + 723 o6_t2 + 608 o7_t2
    + 259 o8_t2 - 1300 chilled_t2 <= 0
 load_frozen_t2: 430 o9_t2 + 396 o10_t2 + 472 o11_t2 + 612 o12_t2 + 212 o13_t2 + 682 o14_t2 + 280 o15_t2
    + 123 o16_t2 - 1300 frozen_t2 <= 0
 load_dry_t2: 392 o17_t2 + 334 o18_t2 + 523 o19_t2 + 813 o20_t2 + 353 o21_t2 + 614 o22_t2 + 145 o23_t2
    + 652 o24_t2 - 1300 dry_t2 <= 0
 kind_t3: chilled_t3 + frozen_t3 + dry_t3 <= 1
 load_chilled_t3: 445 o1_t3 + 790 o2_t3 + 713 o3_t3 + 182 o4_t3 + 265 o5_t3 + 723 o6_t3 + 608 o7_t3
    + 259 o8_t3 - 1900 chilled_t3 <= 0
 load_frozen_t3: 430 o9_t3 + 396 o10_t3 + 472 o11_t3 + 612 o12_t3 + 212 o13_t3 + 682 o14_t3 + 280 o15_t3
    + 123 o16_t3 - 1900 frozen_t3 <= 0
 load_dry_t3: 392 o17_t3 + 334 o18_t3 + 523 o19_t3 + 813 o20_t3 + 353 o21_t3 + 614 o22_t3 + 145 o23_t3
    + 652 o24_t3 - 1900 dry_t3 <= 0
 kind_t4: chilled_t4 + frozen_t4 + dry_t4 <= 1
 load_chilled_t4: 445 o1_t4 + 790 o2_t4 + 713 o3_t4 + 182 o4_t4 + 265 o5_t4 + 723 o6_t4 + 608 o7_t4
    + 259 o8_t4 - 2400 chilled_t4 <= 0
 load_frozen_t4: 430 o9_t4 + 396 o10_t4 + 472 o11_t4 + 612 o12_t4 + 212 o13_t4 + 682 o14_t4 + 280 o15_t4
    + 123 o16_t4 - 2400 frozen_t4 <= 0
 load_dry_t4: 392 o17_t4 + 334 o18_t4 + 523 o19_t4 + 813 o20_t4 + 353 o21_t4 + 614 o22_t4 + 145 o23_t4
    + 652 o24_t4 - 2400 dry_t4 <= 0
Binary
 o1_t1 o2_t1 o3_t1 o4_t1 o5_t1 o6_t1 o7_t1 o8_t1 o9_t1 o10_t1 o11_t1 o12_t1 o13_t1 o14_t1 o15_t1 o16_t1
    o17_t1 o18_t1 o19_t1 o20_t1 o21_t1 o22_t1 o23_t1 o24_t1 o1_t2 o2_t2 o3_t2 o4_t2 o5_t2 o6_t2 o7_t2 o8_t2
    o9_t2 o10_t2 o11_t2 o12_t2 o13_t2 o14_t2 o15_t2 o16_t2 o17_t2 o18_t2 o19_t2 o20_t2 o21_t2 o22_t2 o23_t2
    o24_t2 o1_t3 o2_t3 o3_t3 o4_t3 o5_t3 o6_t3 o7_t3 o8_t3 o9_t3 o10_t3 o11_t3 o12_t3 o13_t3 o14_t3 o15_t3
    o16_t3 o17_t3 o18_t3 o19_t3 o20_t3 o21_t3 o22_t3 o23_t3 o24_t3 o1_t4 o2_t4 o3_t4 o4_t4 o5_t4 o6_t4 o7_t4
    o8_t4 o9_t4 o10_t4 o11_t4 o12_t4 o13_t4 o14_t4 o15_t4 o16_t4 o17_t4 o18_t4 o19_t4 o20_t4 o21_t4 o22_t4
    o23_t4 o24_t4 chilled_t1 frozen_t1 dry_t1 chilled_t2 frozen_t2 dry_t2 chilled_t3 frozen_t3 dry_t3
    chilled_t4 frozen_t4 dry_t4
End
